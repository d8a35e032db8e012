#include "core/base/Hasher.h"

#include <xxhash.h>
// This header exists only if xxHash was built with run-time CPU dispatch. It replaces the functions
// of xxhash.h with dispatching versions.
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h>
#endif

#include <new>

namespace sonomorph {

Hasher::Hasher(std::uint64_t seed)
    : state_(XXH3_createState(), [](XXH3_state_t* state) { XXH3_freeState(state); }) {
    if (!state_) {
        throw std::bad_alloc();
    }
    XXH3_64bits_reset_withSeed(state_.get(), seed);
}

void Hasher::add(std::span<const std::byte> bytes) {
    XXH3_64bits_update(state_.get(), bytes.data(), bytes.size());
}

std::uint64_t Hasher::hash() const {
    return XXH3_64bits_digest(state_.get());
}

} // namespace sonomorph
