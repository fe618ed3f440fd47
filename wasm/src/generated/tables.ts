// Made by tools/tables.js.
/** A number, or text with its unit, such as "50ft", "0.25ac" or "10%". */
export type Quantity = number | string;
export type PresetName = "example-feet" | "example-metres" | "example-rural-feet" | "industrial" | "old-town" | "suburb" | "terrace";
export interface LotParameters {
  /** How a block is divided; auto chooses for each block. Default auto. */
  style?: "auto" | "recursive" | "skeleton" | "offset" | "none";
  /** Least area of a lot. From 0 m2. Default 200. */
  area_min?: Quantity;
  /** Greatest area of a lot. From 0.01 m2. Default 800. */
  area_max?: Quantity;
  /** Least width of a lot. From 0 m. Default 8. */
  width_min?: Quantity;
  /** Greatest width of a lot; skeleton lots aim at the middle of the two widths. From 0.1 m. Default 24. */
  width_max?: Quantity;
  /** Least length of a lot on streets. From 0 m. */
  frontage_min?: Quantity;
  /** Least depth of a lot, square to its front. From 0 m. */
  depth_min?: Quantity;
  /** Greatest ratio of a lot's long side to its short side. From 1. */
  aspect_max?: number;
  /** The bounds on width hold this far behind the front, at the building line; unset, for the lot's short side. From 0.01 m. */
  width_at?: Quantity;
  /** Lots in the middle of the bounds, as many as fit, or exactly the least with the rest set apart. Default middle. */
  sizing?: "middle" | "most" | "exact";
  /** Widths of lot types and their shares by count, such as 12m:60,16m:40. */
  mix?: string | number | readonly (string | number)[];
  /** Width of the alleys that are laid behind rows and to inner parcels; 0 for none. From 0 to 1000 m. Default 0. */
  alley_width?: Quantity;
  /** A block that is not for lots stays whole, as open land of this use. Default lots. */
  use?: "lots" | "park" | "steep" | "remainder";
  /** How far cuts stray from their even places. From 0 to 1. Default 0.3. */
  irregularity?: Quantity;
  /** How much the lots differ from block to block; at 0, blocks of one shape get the same lots. From 0 to 1. Default 0. */
  variety?: Quantity;
  /** Chance that a recursive cut must leave both pieces on a street; at 1 no lot is landlocked. From 0 to 1. Default 1. */
  street_access?: Quantity;
  /** Greatest depth of the lots along a street; unset, it is 25 for offset and unlimited for skeleton. From 0.1 m. */
  depth?: Quantity;
  /** What becomes of the land behind the lots: keep it, or divide it in a style. Default keep. */
  inner?: "auto" | "recursive" | "skeleton" | "offset" | "keep";
  /** Length of the line that cuts a corner parcel off a sharp corner; 0 for none. From 0 m. Default 0. */
  corner_width?: Quantity;
  /** Corners sharper than this are cut off. From 0 to 180 degrees. Default 120. */
  corner_angle_max?: Quantity;
  /** Which street gets the lots at a corner: the wider, the longer, or the shorter one at the block's end. Default width. */
  corner_alignment?: "width" | "length" | "ends";
  /** How much the lines between skeleton and offset lots are straightened. From 0 to 1. Default 0.3. */
  simplify?: Quantity;
  /** Share of the usual depth below which two rows of lots become one. From 0 to 100. Default 0.5. */
  shallow?: number;
  /** A cut this near a corner of the block moves onto it. From 0 m. Default 1. */
  snap?: Quantity;
  /** Share of the lots that are then joined into larger ones, whatever area_max is. From 0 to 1. Default 0. */
  merge_share?: Quantity;
  /** How many lots make one of those, on average. From 2. Default 3. */
  merge_size?: number;
  /** The side of the block, anticlockwise from east, where the larger of those gather; unset, they lie anywhere. From -360 to 360 degrees. */
  merge_side?: Quantity;
  /** What the pieces of a cut must keep, such as aspect<=2.5 or frontage>=5@0.25. */
  rule?: string | readonly string[];
  /** Exactly this many lots of equal area; it outranks the style and the bounds. From 1. */
  lots?: number;
  /** Lots in these proportions, such as 2,1,1 or 1/2,30%,rest. */
  shares?: string | number | readonly (string | number)[];
  /** Lots of these areas, such as 1500,2000,rest. */
  areas?: string | number | readonly (string | number)[];
  /** Of the cuts for lots, shares and areas, anticlockwise from east; unset, they lead to the street. From -360 to 360 degrees. */
  direction?: Quantity;
  /** Allows lots behind others, each with a drive this wide that does not count towards its bounds; 0 for none. From 0 to 100 m. Default 0. */
  flag_width?: Quantity;
  /** New lines keep this far from standing buildings. From 0 to 1000 m. Default 1. */
  setback_side?: Quantity;
  /** The lot_number of a block's first lot. From 1. Default 1. */
  first_number?: number;
  /** Fields that parcels copy from their block: names with commas between them, or all. */
  carry?: string | number | readonly (string | number)[];
  /** Another seed gives other lots in the same style. Default 0. */
  seed?: number;
}
export interface StreetParameters {
  /** Width of the whole right of way, for streets that have none of their own. From 0 to 1000 m. Default 10. */
  street_width?: Quantity;
  /** Gaps up to this size are closed, as the lines were meant to meet. From 0 to 100 m. Default 0.5. */
  join?: Quantity;
  /** Radius of the turning circle put on each dead end; 0 for none. From 0 to 1000 m. Default 0. */
  turning_radius?: Quantity;
  /** Rounds the corners of blocks where streets meet, and smooths turning circles; 0 for sharp corners. From 0 to 100 m. Default 0. */
  corner_radius?: Quantity;
}
export interface LayoutParameters {
  /** Smallest parcel, net of streets; parcels come out between this and about twice it. From 1 m2. Default 1000. */
  area_min?: Quantity;
  /** Width of the boundary street and of the last streets made; 0 leaves parcels untrimmed. From 0 to 1000 m. Default 10. */
  street_width?: Quantity;
  /** Width of the first streets of a large site; twice street_width if not set. From 0 to 2000 m. */
  street_width_max?: Quantity;
  /** Which dead ends are closed: all, those of the early levels, or none. Default loop. */
  pattern?: "loop" | "cul-de-sac" | "tree";
  /** Whether a street runs round the site. Default street. */
  boundary?: "street" | "none";
  /** Longer blocks get a cross street; 12 times the root of area_min if not set. From 0 m. */
  block_length?: Quantity;
  /** Length of street that one turn is worth; follows the parcels' size if not set. From 0 m. */
  turn_cost?: Quantity;
  /** What counts in choosing a split: equal size, regularity, street access. Default 0.3,0.5,0.2. */
  weights?: string | number | readonly (string | number)[];
  /** Direction wanted for the parcels' long sides, anticlockwise from east. From -360 to 360 degrees. */
  orientation?: Quantity;
  /** What the orientation counts for, beside the weights. From 0. Default 0.4. */
  orientation_weight?: number;
  /** What makes a parcel irregular: unequal angles, unequal sides. Default 0.75,0.25. */
  shape_weights?: string | number | readonly (string | number)[];
  /** What the optimisation seeks: regularity, smooth sides, smooth streets, square junctions, little change. Default 1,1,2.5,0.8,0.005. */
  energy_weights?: string | number | readonly (string | number)[];
  /** Stop after this many levels. From 0 to 1000. */
  levels?: number;
  /** Whether to smooth streets and square up parcels at the end. Default yes. */
  optimize?: "yes" | "no" | boolean;
  /** Radius of the turning circle put on each dead end; 0 for none. From 0 to 1000 m. Default 0. */
  turning_radius?: Quantity;
  /** Where streets may end on a boundary that is no street: anywhere, or only at the entrances, of which there is one if none is given. Default any. */
  exits?: "any" | "entrances";
  /** Another seed chooses otherwise among splits that are nearly as good; 0 always takes the best. Default 0. */
  seed?: number;
}
export interface MassingParameters {
  /** Least distance from a building to the lot's front. From 0 to 1000 m. Default 5. */
  setback_front?: Quantity;
  /** The same for its sides; if not set 1.5 m, or 0 on a lot under 8 m wide. From 0 to 1000 m. */
  setback_side?: Quantity;
  /** The same for its rear. From 0 to 1000 m. Default 5. */
  setback_rear?: Quantity;
  /** The same for a corner lot's other street; if not set, half the front's. From 0 to 1000 m. */
  setback_flank?: Quantity;
  /** The same for the street behind a through lot; if not set, the front's. From 0 to 1000 m. */
  setback_back?: Quantity;
  /** Which side is the front: auto, main, shortest, longest, a direction such as north, or an edge's number from 1. Default auto. */
  front?: string | number | readonly (string | number)[];
  /** What stands on a parcel; auto builds on those of the kind lot and plants the others. Default auto. */
  build?: "auto" | "building" | "park" | "nothing";
  /** A rectangle or L, or the envelope filled from the front; auto fills if there is no side setback. Default auto. */
  footprint?: "auto" | "detached" | "fill";
  /** Share of the lot under its building, if that fits; if not set, it varies about 0.27, or 0.45 when filling. From 0 to 1. */
  coverage?: Quantity;
  /** Floors above the ground; if not set, 1 to 3. From 1 to 300. */
  storeys?: number;
  /** A building may have up to this many storeys more or fewer. From 0 to 300. Default 0. */
  storeys_spread?: number;
  /** From floor to floor. From 1 to 100 m. Default 3. */
  storey_height?: Quantity;
  /** Its shape; auto is flat on tall or broad buildings. Default auto. */
  roof?: "auto" | "flat" | "hipped";
  /** Slope of a hipped roof. From 5 to 75 degrees. Default 35. */
  roof_pitch?: Quantity;
  /** Trees to a hectare of garden or park, where there is room for them. From 0 to 1000. Default 70. */
  trees?: number;
  /** Another seed gives other buildings on the same parcels. Default 0. */
  seed?: number;
}
export interface PlanParameters {
  /** Width of a street's whole right of way. From 1 to 200 m. Default 15. */
  street_width?: Quantity;
  /** Width of collectors, where the traffic of many lots passes; unset, there are none. From 1 to 200 m. */
  street_width_max?: Quantity;
  /** Radius of the turning circle on each dead end. From 0 to 1000 m. Default 15. */
  turning_radius?: Quantity;
  /** Radius to which the corners of blocks are rounded at junctions. From 0 to 100 m. Default 4.5. */
  corner_radius?: Quantity;
  /** The most street that anyone must drive from an entrance with no other way round. From 0 m. Default 300. */
  dead_end_max?: Quantity;
  /** Least angle between the streets at a junction. From 0 to 90 degrees. Default 75. */
  junction_angle_min?: Quantity;
  /** Least distance between two junctions. From 0 to 10000 m. Default 38. */
  junction_spacing_min?: Quantity;
  /** Least radius of a street's centre line. From 0 to 10000 m. Default 15. */
  curve_radius_min?: Quantity;
  /** Greatest length of a block that streets enclose, unless it holds a park; no street runs 1.5 times this without a junction. From 10 m. Default 400. */
  block_length?: Quantity;
  /** loop allows no dead end, and cul-de-sac prefers them. Default any. */
  pattern?: "any" | "loop" | "cul-de-sac";
  /** Least share of the site that is in parks. From 0 to 0.9. Default 0. */
  open_space?: Quantity;
  /** Longest walk along the streets from a lot to a park. From 1 m. */
  walk_max?: Quantity;
  /** How long the search is; 2 takes twice as long as 1. From 0.01 to 1000. Default 1. */
  effort?: number;
}
export interface PlanLotParameters {
  /** Least area of a lot. From 0 m2. Default 200. */
  area_min?: Quantity;
  /** Greatest area of a lot. From 0.01 m2. Default 800. */
  area_max?: Quantity;
  /** Least width of a lot. From 0 m. Default 8. */
  width_min?: Quantity;
  /** Greatest width of a lot; skeleton lots aim at the middle of the two widths. From 0.1 m. Default 24. */
  width_max?: Quantity;
  /** Least length of a lot on streets. From 0 m. */
  frontage_min?: Quantity;
  /** Least depth of a lot, square to its front. From 0 m. */
  depth_min?: Quantity;
  /** Greatest ratio of a lot's long side to its short side. From 1. */
  aspect_max?: number;
  /** The bounds on width hold this far behind the front, at the building line; unset, for the lot's short side. From 0.01 m. */
  width_at?: Quantity;
  /** Lots in the middle of the bounds, as many as fit, or exactly the least with the rest set apart. Default most. */
  sizing?: "most" | "exact";
  /** Widths of lot types and their shares by count, such as 12m:60,16m:40. */
  mix?: string | number | readonly (string | number)[];
  /** Width of the alleys that are laid behind rows and to inner parcels; 0 for none. From 0 to 1000 m. Default 0. */
  alley_width?: Quantity;
  /** How far cuts stray from their even places. From 0 to 1. Default 0.3. */
  irregularity?: Quantity;
  /** Greatest depth of the lots along a street; unset, it is 25 for offset and unlimited for skeleton. From 0.1 m. */
  depth?: Quantity;
  /** The lot_number of a block's first lot. From 1. Default 1. */
  first_number?: number;
  /** Another seed gives other lots in the same style. Default 0. */
  seed?: number;
}
export interface StandardParameters {
  /** Least area of a lot. From 0 m2. */
  area_min?: Quantity;
  /** Greatest area of a lot. From 0.01 m2. */
  area_max?: Quantity;
  /** Least width of a lot. From 0 m. */
  width_min?: Quantity;
  /** Greatest width of a lot. From 0.1 m. */
  width_max?: Quantity;
  /** Widths are measured this far behind the front; unset, a width is the lot's short side. From 0.01 m. */
  width_at?: Quantity;
  /** Least length of a lot on streets. From 0 m. */
  frontage_min?: Quantity;
  /** Least depth of a lot, square to its front. From 0 m. */
  depth_min?: Quantity;
  /** Greatest ratio of a lot's long side to its short side. From 1. */
  aspect_max?: number;
  /** A lot behind a drive of this width is measured without the drive. From 0 to 100 m. */
  flag_width?: Quantity;
  /** At 1 every lot must have a street; below 1, none need. From 0 to 1. Default 1. */
  street_access?: Quantity;
  /** Whether a lot may have a street behind it as well as in front. Default yes. */
  through_lots?: "no" | "yes" | boolean;
  /** Least distance from a building to the lot's front. From 0 to 1000 m. */
  setback_front?: Quantity;
  /** The same for its sides. From 0 to 1000 m. */
  setback_side?: Quantity;
  /** The same for its rear. From 0 to 1000 m. */
  setback_rear?: Quantity;
  /** The same for a corner lot's other street; if not set, half the front's. From 0 to 1000 m. */
  setback_flank?: Quantity;
  /** The same for the street behind a through lot; if not set, the front's. From 0 to 1000 m. */
  setback_back?: Quantity;
  /** Least room for a building inside the setbacks; if only setbacks are set, 15 m2. From 0.01 m2. */
  envelope_min?: Quantity;
  /** Least width of a street's whole right of way. From 0 to 1000 m. */
  street_width?: Quantity;
  /** Least radius of the turning circle on each dead end. From 0 to 1000 m. */
  turning_radius?: Quantity;
  /** The most street that anyone must drive from an entrance with no other way round. From 0 m. */
  dead_end_max?: Quantity;
  /** Least angle between the streets at a junction. From 0 to 90 degrees. */
  junction_angle_min?: Quantity;
  /** Least distance between two junctions. From 0 to 10000 m. */
  junction_spacing_min?: Quantity;
  /** Least radius of a street's centre line. From 0 to 10000 m. */
  curve_radius_min?: Quantity;
  /** Greatest length of a block that streets enclose, unless it holds a park; no street runs 1.5 times this without a junction. From 10 m. */
  block_length?: Quantity;
  /** loop allows no dead end; the others ask for nothing. */
  pattern?: "any" | "loop" | "cul-de-sac";
  /** Least share of the site that is in parks. From 0 to 0.9. */
  open_space?: Quantity;
  /** Longest walk along the streets from a lot to a park. From 1 m. */
  walk_max?: Quantity;
  /** A limit counts as kept if it is missed by less than this, as drawings are rounded. From 0 to 50 %. Default 0.01. */
  tolerance?: Quantity;
}
