/** @file
 * All of libblockmesh that a program needs. mpi.h, pwgm.h, plugin.h and transport.h are included by
 * name.
 *
 * Each header says at its top who owns what its calls give, how threads may use them, and how they
 * fail. error.h has the rules for all failures, and version.h those by which structs grow.
 */
#ifndef BM_BLOCKMESH_H
#define BM_BLOCKMESH_H

#include <blockmesh/block.h>
#include <blockmesh/blocking.h>
#include <blockmesh/boundary.h>
#include <blockmesh/builder.h>
#include <blockmesh/check.h>
#include <blockmesh/conditions.h>
#include <blockmesh/connect.h>
#include <blockmesh/connection.h>
#include <blockmesh/context.h>
#include <blockmesh/edit.h>
#include <blockmesh/error.h>
#include <blockmesh/extrude.h>
#include <blockmesh/halo.h>
#include <blockmesh/hexa.h>
#include <blockmesh/hierarchy.h>
#include <blockmesh/index.h>
#include <blockmesh/io.h>
#include <blockmesh/kind.h>
#include <blockmesh/measures.h>
#include <blockmesh/merge.h>
#include <blockmesh/mesh.h>
#include <blockmesh/metrics.h>
#include <blockmesh/model.h>
#include <blockmesh/motion.h>
#include <blockmesh/points.h>
#include <blockmesh/solution.h>
#include <blockmesh/source.h>
#include <blockmesh/split.h>
#include <blockmesh/superblock.h>
#include <blockmesh/types.h>
#include <blockmesh/version.h>
#include <blockmesh/walls.h>
#include <blockmesh/weld.h>

#endif
