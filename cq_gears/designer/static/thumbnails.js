// Still pictures of designs, from one 3D view that is not on the page.
import {ask, make} from "./asking.js";
import {Stage, placement, readScene} from "./solids.js";
import * as library from "./three.js";
import {Viewer} from "./viewer.js";

export const THUMBNAIL = {width: 440, height: 330};
let viewer;

// Null for a design that has no picture.
export async function sceneOf(design, signal) {
  const answer = await ask("sketch", design, signal);
  return answer?.bytes ? readScene(answer.bytes) : null;
}

// A canvas for each scene, all to one scale so that their sizes can be compared. None without WebGL.
export function thumbnails(scenes) {
  viewer ??= Viewer.in(make("div"), library, {Stage, placement});
  if (!viewer) return [];
  const framed = (scene) => {
    viewer.show(scene);
    viewer.reset();
    return viewer.fitted;
  };
  const radius = Math.max(...scenes.filter(Boolean).map(framed));
  return scenes.map((scene) => {
    if (!scene) return null;
    framed(scene);
    viewer.stage.radius = radius;
    return viewer.stage.picture(THUMBNAIL.width, THUMBNAIL.height);
  });
}
