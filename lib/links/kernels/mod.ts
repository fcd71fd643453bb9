export { addLinkLoad, locateAnchors } from "./density";
export { addLinkBlock, addLinkProduct, linearizeLinks } from "./jacobian";
