// Decodes each GIF that the server lists, and posts its canvases back as RGBA.

async function canvasesOf(name) {
  const data = await (await fetch(name)).arrayBuffer();
  const decoder = new ImageDecoder({ data, type: "image/gif", colorSpaceConversion: "none" });
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  const canvases = [];
  for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack.frameCount; frameIndex++) {
    const { image } = await decoder.decode({ frameIndex });
    const { displayWidth: width, displayHeight: height } = image;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(image, 0, 0);
    canvases.push(context.getImageData(0, 0, width, height).data);
    image.close();
  }
  const all = new Uint8Array(canvases.length * canvases[0].length);
  canvases.forEach((canvas, number) => all.set(canvas, number * canvas.length));
  return all;
}

for (const name of await (await fetch("names")).json()) {
  await fetch(name, { method: "POST", body: await canvasesOf(name).catch(String) });
}
