#pragma once

#include <string_view>

namespace sonomorph::similarity {

/// What a vector's coordinates mean. Vectors of two spaces are never compared.
struct Space {
    std::string_view name;
    int version = 0; ///< raised whenever a coordinate changes its meaning or its scale

    bool operator==(const Space&) const = default;
};

inline constexpr int currentSignatureVersion = 2;
/// Of a signature that is absent, or was made by no known analysis.
inline constexpr int unknownSignatureVersion = 0;

/// The space of the signatures that the analysis makes, or that an earlier one made.
constexpr Space signatureSpace(int version = currentSignatureVersion) {
    return {"signature", version};
}

/// The space in which sounds from any two analysis versions can be compared; see `summaryOf`.
inline constexpr Space summarySpace{"summary", 1};

} // namespace sonomorph::similarity
