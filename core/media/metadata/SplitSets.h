#pragma once

#include "core/media/decoding/SplitName.h"
#include "core/signal/audio/SoundFiles.h"

#include <map>

/// Which mono files are the channels of one sound. docs/reference/files.md gives the rules.
namespace sonomorph::metadata {

struct SplitCandidate {
    std::filesystem::path path;
    int sampleRateHz = 0;
    double durationS = 0;
    std::string timeReference; ///< empty for none
};

/// Whether a mono file could be one of a set, by its own name and fields.
bool mayBeSplit(const decoding::SplitName& name, const std::map<std::string, std::string>& fields);

/// Groups the files of one folder that share a `SplitName::key` and pass `mayBeSplit`. Returns each
/// set as indices into `candidates`, in channel order.
std::vector<std::vector<std::size_t>> groupSplitFiles(std::span<const SplitCandidate> candidates);

/// Finds sets of split files on disk, reading each folder and file only once.
class SplitFinder {
public:
    audio::SoundFiles filesOf(const std::filesystem::path& path);

private:
    using Paths = std::vector<std::filesystem::path>;

    /// By folder and key. Files are removed once they have been examined.
    std::map<std::filesystem::path, std::map<std::string, Paths>> listings_;
    std::map<std::filesystem::path, Paths> sets_; ///< by each of their files
};

} // namespace sonomorph::metadata
