#include "db/search/query/ClassBits.h"

#include <cassert>

namespace sonomorph::db {

ClassBits classBit(morphology::Profile profile, std::size_t classIndex) {
    static const morphology::PerProfile<std::size_t> firstBit = [] {
        morphology::PerProfile<std::size_t> first;
        std::size_t next = 0;
        for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
            first[info.profile] = next;
            next += info.classes.size();
        }
        assert(next <= 62); // the last two bits are kept free for notes
        return first;
    }();
    return ClassBits{1} << (firstBit[profile] + classIndex);
}

ClassBits profileBits(morphology::Profile profile, ClassSet classes) {
    ClassBits bits = 0;
    for (std::size_t index = 0; index < morphology::infoOf(profile).classes.size(); ++index) {
        bits |= classes[index] ? classBit(profile, index) : 0;
    }
    return bits;
}

std::optional<morphology::ClassIndex> classIn(ClassBits classes, morphology::Profile profile) {
    for (std::size_t index = 0; index < morphology::infoOf(profile).classes.size(); ++index) {
        if ((classes & classBit(profile, index)) != 0) {
            return static_cast<morphology::ClassIndex>(index);
        }
    }
    return std::nullopt;
}

} // namespace sonomorph::db
