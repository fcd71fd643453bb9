// Every force that a model can have. Their densities are added in this order.

import { bodyForce } from "../../body_force/force.ts";
import type { ForceFactory } from "../../fiber/force.ts";
import { permanentLinks } from "../../links/force.ts";

export const FORCES: readonly ForceFactory[] = [permanentLinks, bodyForce];
