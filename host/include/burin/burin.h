// The whole public library.
//
//   burin::Scene scene = burin::open_scene("head.nii.gz");
//   burin::Renderer().save(scene, {"head.png", "head.svg"});
#pragma once

#include <burin/backend.h>
#include <burin/drawing.h>
#include <burin/edit.h>
#include <burin/error.h>
#include <burin/metrics.h>
#include <burin/part.h>
#include <burin/plate.h>
#include <burin/renderer.h>
#include <burin/scene.h>
#include <burin/stages.h>
#include <burin/style.h>
#include <burin/surface.h>
#include <burin/volume.h>
#include <burin/warp.h>
