// Groups the keys of libraries of growing size, in which every tenth sound is a copy.

#include "core/analysis/duplicates/Grouping.h"
#include "core/analysis/learning/Random.h"

#include <cstdio>
#include <ctime>

using namespace sonomorph;
using namespace sonomorph::duplicates;
using namespace sonomorph::learning;

namespace {

FingerprintKey withFlips(FingerprintKey key, int flips, Random& random) {
    for (int flip = 0; flip < flips; ++flip) {
        key[random.below(4)] ^= 1ULL << random.below(64);
    }
    return key;
}

/// Sounds come in families of a hundred, whose keys are some 55 bits apart. A copy is 20 bits off,
/// which few real ones are.
std::vector<FingerprintKey> makeKeys(std::uint32_t count) {
    Random random(1);
    std::vector<FingerprintKey> keys;
    FingerprintKey family{};
    for (std::uint32_t sound = 0; sound < count; ++sound) {
        if (sound % 100 == 0) {
            family = {random.next(), random.next(), random.next(), random.next()};
        }
        keys.push_back(sound % 10 == 1 ? withFlips(keys.back(), 22, random)
                                       : withFlips(family, 36, random));
    }
    return keys;
}

} // namespace

int main() {
    std::puts("   sounds  seconds  comparisons  copies found  seconds for one more");
    for (const std::uint32_t count : {10'000U, 100'000U, 1'000'000U}) {
        const std::vector<FingerprintKey> keys = makeKeys(count);
        std::size_t comparisons = 0;
        GroupingJob job{keys, {}, [&](std::uint32_t first, std::uint32_t second) {
                            ++comparisons;
                            return first % 10 + second % 10 == 1 && first / 10 == second / 10;
                        }};
        const std::clock_t start = std::clock();
        const std::vector<std::uint32_t> groups = groupCopies(job).value();
        const std::clock_t middle = std::clock();
        job.knownGroups = std::span(groups).first(count - 1);
        groupCopies(job);
        double found = 0;
        for (std::uint32_t sound = 1; sound < count; sound += 10) {
            found += groups[sound] == sound - 1 ? 1 : 0;
        }
        std::printf("%9u %8.2f %12zu %12.2f%% %21.3f\n", count,
                    static_cast<double>(middle - start) / CLOCKS_PER_SEC, comparisons,
                    1000 * found / count,
                    static_cast<double>(std::clock() - middle) / CLOCKS_PER_SEC);
    }
}
