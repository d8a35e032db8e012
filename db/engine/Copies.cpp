#include "db/engine/Copies.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

bool endsBefore(std::string_view one, std::string_view other) {
    return std::ranges::lexicographical_compare(one.rbegin(), one.rend(), other.rbegin(),
                                                other.rend());
}

std::ptrdiff_t commonEndOf(std::string_view one, std::string_view other) {
    return std::ranges::mismatch(one.rbegin(), one.rend(), other.rbegin(), other.rend()).in1 -
           one.rbegin();
}

} // namespace

Copies::Copies(std::vector<Holder> holders) : holders_(std::move(holders)) {
    std::ranges::sort(holders_, endsBefore, &Holder::path);
}

const Holder* Copies::nearest(std::string_view path) const {
    if (holders_.empty()) {
        return nullptr;
    }
    auto found = std::ranges::lower_bound(holders_, path, endsBefore, &Holder::path);
    if (found == holders_.end() ||
        (found != holders_.begin() &&
         commonEndOf(std::prev(found)->path, path) > commonEndOf(found->path, path))) {
        --found;
    }
    return &*found;
}

} // namespace sonomorph::db
