/** @file
 * All of libblockmesh that a program needs. Format authors add plugin.h.
 */
#ifndef BM_BLOCKMESH_H
#define BM_BLOCKMESH_H

#include <blockmesh/block.h>
#include <blockmesh/boundary.h>
#include <blockmesh/builder.h>
#include <blockmesh/connection.h>
#include <blockmesh/context.h>
#include <blockmesh/error.h>
#include <blockmesh/hexa.h>
#include <blockmesh/index.h>
#include <blockmesh/io.h>
#include <blockmesh/model.h>
#include <blockmesh/points.h>
#include <blockmesh/source.h>
#include <blockmesh/superblock.h>
#include <blockmesh/types.h>
#include <blockmesh/version.h>

#if __has_include(<blockmesh/blocking.h>)
#include <blockmesh/blocking.h>
#endif
#if __has_include(<blockmesh/check.h>)
#include <blockmesh/check.h>
#endif
#if __has_include(<blockmesh/conditions.h>)
#include <blockmesh/conditions.h>
#endif
#if __has_include(<blockmesh/connect.h>)
#include <blockmesh/connect.h>
#endif
#if __has_include(<blockmesh/halo.h>)
#include <blockmesh/halo.h>
#endif
#if __has_include(<blockmesh/hierarchy.h>)
#include <blockmesh/hierarchy.h>
#endif
#if __has_include(<blockmesh/merge.h>)
#include <blockmesh/merge.h>
#endif
#if __has_include(<blockmesh/mesh.h>)
#include <blockmesh/mesh.h>
#endif
#if __has_include(<blockmesh/split.h>)
#include <blockmesh/split.h>
#endif

#endif
