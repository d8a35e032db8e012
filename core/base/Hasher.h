#pragma once

#include <cstdint>
#include <memory>
#include <span>

struct XXH3_state_s;

namespace sonomorph {

/// The 64-bit XXH3 of a stream of bytes, on the widest vector instructions that xxHash finds.
class Hasher {
public:
    explicit Hasher(std::uint64_t seed = 0);

    void add(std::span<const std::byte> bytes);
    std::uint64_t hash() const;

private:
    std::unique_ptr<XXH3_state_s, void (*)(XXH3_state_s*)> state_;
};

} // namespace sonomorph
