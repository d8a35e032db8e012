#pragma once

#include "db/search/query/Query.h"

namespace sonomorph::db {

/// One bit for each class of each profile, in their order.
using ClassBits = std::uint64_t;
ClassBits classBit(morphology::Profile profile, std::size_t classIndex);
/// The mask of the given classes of a profile; by default, of all its classes.
ClassBits profileBits(morphology::Profile profile, ClassSet classes = ClassSet().set());
std::optional<morphology::ClassIndex> classIn(ClassBits classes, morphology::Profile profile);

} // namespace sonomorph::db
