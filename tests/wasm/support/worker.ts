import { digest, type Pins } from "./digest";

onmessage = ({ data }: MessageEvent<Pins>) => postMessage(digest(data));
