// A scenario that is small enough for any test.

/** 12 linked fibers under local drag: two cycles of 20 steps, the second of which is measured. */
export const TINY_NETWORK = `
title = "Tiny network"
seed = 3

[fluid]
hydrodynamics = "local"

[domain]
box = 2.0

[flow]
frequency = 1.0
strain_amplitude = 0.1

[[fibers]]
length = 1.5
radius = 0.002
bending_stiffness = 0.05
count = 12

[links]
stiffness = 0.5
rest_length = 0.4
count = 20

[time]
step = 0.05
end = 2.0

[numerics]
nodes = 12
`;
