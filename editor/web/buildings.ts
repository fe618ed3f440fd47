// The 3D view. It is a bundle of its own, which is fetched when it is first opened.
import * as three from "three";
import { MapControls } from "three/addons/controls/MapControls.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { PAPER } from "./map/colors";

function meshesOf(model: three.Object3D) {
  const meshes: three.Mesh[] = [];
  model.traverse((object) => {
    if (object instanceof three.Mesh) meshes.push(object as three.Mesh);
  });
  return meshes;
}

/** What the map shows and the model does not. */
export interface Extras {
  colorOf: (parcel: number) => string | undefined;
}

const idsOf = (model: three.Object3D) =>
  (model.userData as { parcel_ids?: number[] }).parcel_ids ?? [];

/** Gives the walls and roofs on a parcel the colour that the user gave it. */
function tint(model: three.Object3D, { colorOf }: Extras) {
  const colors = idsOf(model)
    .map((id) => colorOf(id))
    .map((color) => color && new three.Color(color));
  if (!colors.some(Boolean)) return;
  for (const mesh of meshesOf(model)) {
    const { geometry, material } = mesh;
    const parcels = geometry.attributes._parcel;
    const isHouse =
      material instanceof three.MeshStandardMaterial && /wall|roof/.test(material.name);
    if (!parcels || !isHouse) continue;
    const paints = new Float32Array(3 * parcels.count);
    for (let i = 0; i < parcels.count; i++)
      (colors[parcels.getX(i)] || material.color).toArray(paints, 3 * i);
    geometry.setAttribute("color", new three.BufferAttribute(paints, 3));
    mesh.material = Object.assign(material.clone(), {
      vertexColors: true,
      color: new three.Color(),
    });
  }
}

export class Buildings {
  private renderer = new three.WebGLRenderer({ antialias: true });
  private scene = new three.Scene();
  private camera = new three.PerspectiveCamera(35);
  private controls = new MapControls(this.camera, this.renderer.domElement);
  private sun = new three.DirectionalLight("#fff6e8", 2);
  private model: three.Object3D | undefined;
  private frame = 0;

  constructor(private holder: HTMLElement) {
    const { renderer, controls, sun } = this;
    holder.append(renderer.domElement);
    renderer.shadowMap.enabled = true;
    renderer.shadowMap.autoUpdate = false;
    sun.castShadow = true;
    sun.shadow.mapSize.set(4096, 4096);
    sun.shadow.intensity = 0.8;
    this.scene.background = new three.Color(PAPER);
    this.scene.add(sun, new three.HemisphereLight("#ffffff", "#b8b0a0", 1.7));
    controls.maxPolarAngle = 1.5;
    controls.minDistance = 10;
    controls.zoomToCursor = true;
    controls.listenToKeyEvents(holder);
    controls.addEventListener("change", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(holder);
  }

  /** Shows a .glb, and with `aim` turns the camera on it. Gives the number of its parcels. */
  async show(bytes: ArrayBuffer, aim: boolean, extras: Extras) {
    const { scene: model } = await new GLTFLoader().parseAsync(bytes, "");
    this.clear();
    tint(model, extras);
    const lots = new three.Box3();
    for (const mesh of meshesOf(model)) {
      mesh.castShadow = mesh.receiveShadow = true;
      if (mesh.geometry.hasAttribute("_parcel")) lots.expandByObject(mesh);
    }
    this.scene.add((this.model = model));
    const { center, radius } = lots.getBoundingSphere(new three.Sphere());
    this.light(center, radius);
    if (aim) {
      this.controls.target.copy(center);
      this.camera.position.set(-0.35, 1.05, 1.5).multiplyScalar(radius).add(this.controls.target);
      this.controls.maxDistance = 8 * radius;
      this.controls.update();
    }
    this.draw();
    return idsOf(model).length;
  }

  clear() {
    for (const { geometry, material } of this.model ? meshesOf(this.model) : []) {
      geometry.dispose();
      for (const one of [material].flat()) {
        if (one instanceof three.MeshStandardMaterial) one.map?.dispose();
        one.dispose();
      }
    }
    this.model?.removeFromParent();
    this.model = undefined;
    this.draw();
  }

  zoom(levels: number) {
    this.camera.position.lerp(this.controls.target, 1 - 2 ** -levels);
    this.controls.update();
  }

  private light(centre: three.Vector3, radius: number) {
    const { position, target, shadow } = this.sun;
    position.set(-1.5, 1.3, 0.25).multiplyScalar(radius).add(centre);
    target.position.copy(centre);
    target.updateMatrixWorld();
    const reach = { left: -radius, right: radius, top: radius, bottom: -radius, far: 4 * radius };
    Object.assign(shadow.camera, reach).updateProjectionMatrix();
    shadow.normalBias = radius / 1000;
    this.renderer.shadowMap.needsUpdate = true;
  }

  private draw() {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      const { clientWidth: width, clientHeight: height } = this.holder;
      const { camera, renderer } = this;
      if (!width || !height) return;
      if (!renderer.getSize(new three.Vector2()).equals(new three.Vector2(width, height)))
        renderer.setDrawingBufferSize(width, height, devicePixelRatio);
      // The ground's layers lie close together, so the depth range is kept tight.
      const away = this.controls.getDistance();
      Object.assign(camera, { aspect: width / height, near: away / 8, far: 20 * away + 2000 });
      camera.updateProjectionMatrix();
      renderer.render(this.scene, camera);
    });
  }
}
