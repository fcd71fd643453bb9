import { TINY_NETWORK } from "../support/scenarios.ts";

const species = (name, more = "") => `
[[linkers]]
name = "${name}"
stiffness = 0.5
rest_length = 0.3
site_spacing = 0.1
reach = [0.2, 0.4]
bind_rate = 4.0
unbind_rate = 1.0
second_bind_rate = 2.0
second_unbind_rate = 2.0
${more}`;

/** The tiny network, with two species of linkers beside its permanent links. */
export const LIVING_NETWORK = TINY_NETWORK + species("bridge") +
  species("motor", "speed = 0.5\nstall_force = 1.0");
