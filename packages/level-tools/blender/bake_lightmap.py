"""Bakes the light on a proxy from `babylon-portals unwrap` into an image for each page.

    blender --background --python bake_lightmap.py -- proxy.glb lightmap.png [--size 1024] [--samples 256]
"""

import argparse
import json
import math
import os
import struct
import sys

import bpy
import numpy


def read_arguments():
    parser = argparse.ArgumentParser(prog="bake_lightmap.py", description=__doc__.splitlines()[0])
    parser.add_argument("proxy")
    parser.add_argument("image", help="a .png; with several pages, each gets its number: lightmap-0.png")
    parser.add_argument("--size", type=int, default=1024, help="as given to unwrap (default: 1024)")
    parser.add_argument("--samples", type=int, default=256, help="default: 256")
    parser.add_argument("--range", type=float, default=4, help="the light that white stands for (default: 4)")
    parser.add_argument("--smooth", type=int, default=2, help="in texels; at most the padding (default: 2)")
    parser.add_argument("--sky", type=float, nargs=3, default=(0, 0, 0), metavar=("R", "G", "B"))
    return parser.parse_args(sys.argv[sys.argv.index("--") + 1 :] if "--" in sys.argv else [])


def read_lights(proxy):
    with open(proxy, "rb") as file:
        data = file.read()
    if data[:4] == b"glTF":
        data = data[20 : 20 + struct.unpack_from("<I", data, 12)[0]]
    return json.loads(data).get("extensions", {}).get("KHR_lights_punctual", {}).get("lights", [])


def match_babylon(lights):
    """Each release of Blender converts glTF's units its own way. These are as bright as Babylon draws them."""
    by_name = {light.get("name"): light for light in lights}
    for lamp in bpy.data.lights:
        light = by_name.get(lamp.name)
        if light:
            lamp.energy = light.get("intensity", 1) * (1 if lamp.type == "SUN" else 4 * math.pi)
            if lamp.type != "SUN":
                lamp.shadow_soft_size = 0.1


def prepare_scene(arguments):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    # Blender's importer still uses a name that newer NumPy has dropped.
    numpy.bool = numpy.__dict__.get("bool", bool)
    bpy.ops.import_scene.gltf(filepath=arguments.proxy)
    match_babylon(read_lights(arguments.proxy))
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.samples = arguments.samples
    scene.cycles.use_denoising = False
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = arguments.sky
    proxy = next(item for item in scene.objects if item.type == "MESH")
    bpy.ops.object.select_all(action="DESELECT")
    proxy.select_set(True)
    bpy.context.view_layer.objects.active = proxy
    return proxy


def add_pages(proxy, size):
    """Cycles bakes each face into the image that is active in its material."""
    pages = {}
    for material in proxy.data.materials:
        page = int(material.get("lightmap_page", 0))
        if page not in pages:
            pages[page] = bpy.data.images.new(f"page {page}", size, size, float_buffer=True)
        material.use_nodes = True
        nodes = material.node_tree.nodes
        for node in nodes:
            # A metal has no diffuse light to bake.
            if node.type == "BSDF_PRINCIPLED" and not node.inputs["Metallic"].is_linked:
                node.inputs["Metallic"].default_value = 0
        nodes.active = nodes.new("ShaderNodeTexImage")
        nodes.active.image = pages[page]
    return pages


def save_as_srgb(baked, path, arguments):
    pixels = numpy.array(baked.pixels[:], dtype=numpy.float32).reshape(arguments.size, arguments.size, 4)
    # Not every build of Blender has a denoiser.
    for _ in range(arguments.smooth):
        for axis in (0, 1):
            pixels = (numpy.roll(pixels, 1, axis) + 2 * pixels + numpy.roll(pixels, -1, axis)) / 4
    pixels = numpy.clip(pixels / arguments.range, 0, 1) ** (1 / 2.2)
    pixels[:, :, 3] = 1
    image = bpy.data.images.new("saved", *baked.size)
    image.pixels.foreach_set(pixels.ravel())
    image.filepath_raw = os.path.abspath(path)
    image.file_format = "PNG"
    image.save()
    print(f"Wrote {path}")


def main():
    arguments = read_arguments()
    proxy = prepare_scene(arguments)
    pages = add_pages(proxy, arguments.size)
    bpy.ops.object.bake(
        type="DIFFUSE",
        pass_filter={"DIRECT", "INDIRECT"},
        uv_layer=proxy.data.uv_layers[-1].name,
        margin=8,
    )
    stem = os.path.splitext(arguments.image)[0]
    for page, baked in pages.items():
        save_as_srgb(baked, f"{stem}-{page}.png" if len(pages) > 1 else arguments.image, arguments)


try:
    main()
except Exception as error:  # Blender would otherwise exit with 0.
    print(f"bake_lightmap.py: {error}", file=sys.stderr)
    sys.exit(2)
