// The kernels that Engine.run can call, from every file of this name. Each is
// (record, item, scratch) → void, and writes only what belongs to its item.

export { multiplyAdds } from "./peak";
export { countingSort } from "./sort";
