#include "core/media/metadata/SplitSets.h"

#include "core/base/system/Files.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/signal/audio/SpanReader.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sonomorph::metadata {
namespace {

/// Whether equal lengths suggest a set. Unrelated sounds often share a short or a round length.
bool hasTellingLength(const SplitCandidate& file) {
    return file.durationS > 2 && std::abs(std::remainder(file.durationS, 0.01)) > 1e-6;
}

/// Sorts files of equal rate, length and time into channel order, and says whether they form a set.
bool settleSet(std::span<const SplitCandidate> candidates, std::vector<std::size_t>& set) {
    using audio::Channel;
    std::vector<std::filesystem::path> paths;
    std::vector<decoding::SplitName> names;
    for (const std::size_t place : set) {
        paths.push_back(candidates[place].path);
        names.push_back(decoding::parseSplitName(paths.back()).value_or(decoding::SplitName()));
    }
    const audio::ChannelLayout layout = decoding::splitLayout(paths);
    std::map<int, std::size_t> byChannel;
    for (std::size_t at = 0; at < set.size(); ++at) {
        if (names[at].track > 0 || layout.channels[at] != Channel::Track) {
            const int channel = static_cast<int>(layout.channels[at]);
            byChannel.emplace(names[at].track > 0 ? names[at].track : channel, set[at]);
        }
    }
    const SplitCandidate& first = candidates[set.front()];
    const bool isMatched =
        (layout.has(Channel::Left) && layout.has(Channel::Right)) || layout.has(Channel::W);
    const bool isConfirmed =
        set.size() > 2 || !first.timeReference.empty() || hasTellingLength(first);
    if (set.size() < 2 || byChannel.size() < set.size()) {
        return false;
    }
    std::ranges::transform(byChannel, set.begin(), [](const auto& entry) { return entry.second; });
    return names[0].isTelling || names[0].track > 0 || (isMatched && isConfirmed);
}

std::optional<SplitCandidate> examine(const std::filesystem::path& path) {
    const std::optional<decoding::SplitName> name = decoding::parseSplitName(path);
    std::map<std::string, std::string> fields = readMetadata(path).fields;
    if (!name || !mayBeSplit(*name, fields)) {
        return std::nullopt;
    }
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(path);
    if (!source || (*source)->format().channels != 1) {
        return std::nullopt;
    }
    const int rateHz = (*source)->format().sampleRateHz;
    return SplitCandidate{path, rateHz, static_cast<double>(audio::countFrames(**source)) / rateHz,
                          fields["time_reference"]};
}

/// The files that are named like split ones, by their keys.
std::map<std::string, std::vector<std::filesystem::path>>
splitNamesIn(const std::filesystem::path& folder) {
    const Result<std::vector<system::FolderEntry>> entries =
        system::readFolder(folder, [](std::string_view) { return false; });
    if (!entries) {
        return {};
    }
    std::map<std::string, std::vector<std::filesystem::path>> files;
    for (const system::FolderEntry& entry : *entries) {
        if (const std::optional<decoding::SplitName> name = decoding::parseSplitName(entry.name)) {
            files[name->key].push_back(folder / entry.name);
        }
    }
    return files;
}

} // namespace

bool mayBeSplit(const decoding::SplitName& name, const std::map<std::string, std::string>& fields) {
    // Editors also give one time reference to variations on parallel tracks, numbered 01, 02.
    const bool isFromRecorder = fields.contains("track_names") || fields.contains("tape") ||
                                fields.contains("take") || name.suffix.size() == 1;
    return name.isTelling || name.track == 0 ||
           (fields.contains("time_reference") && isFromRecorder);
}

std::vector<std::vector<std::size_t>> groupSplitFiles(std::span<const SplitCandidate> candidates) {
    std::map<std::tuple<int, double, std::string>, std::vector<std::size_t>> alike;
    for (std::size_t place = 0; place < candidates.size(); ++place) {
        const SplitCandidate& file = candidates[place];
        alike[{file.sampleRateHz, file.durationS, file.timeReference}].push_back(place);
    }
    std::vector<std::vector<std::size_t>> sets;
    for (auto& [facts, set] : alike) {
        if (settleSet(candidates, set)) {
            sets.push_back(std::move(set));
        }
    }
    return sets;
}

audio::SoundFiles SplitFinder::filesOf(const std::filesystem::path& path) {
    const std::optional<decoding::SplitName> name = decoding::parseSplitName(path);
    if (!name) {
        return path;
    }
    const auto [listing, isNew] = listings_.try_emplace(path.parent_path());
    if (isNew) {
        listing->second = splitNamesIn(path.parent_path());
    }
    std::vector<SplitCandidate> candidates;
    for (const std::filesystem::path& file : std::exchange(listing->second[name->key], {})) {
        if (std::optional<SplitCandidate> candidate = examine(file)) {
            candidates.push_back(std::move(*candidate));
        }
    }
    for (const std::vector<std::size_t>& set : groupSplitFiles(candidates)) {
        Paths files(set.size());
        std::ranges::transform(set, files.begin(),
                               [&](std::size_t place) { return candidates[place].path; });
        for (const std::filesystem::path& file : files) {
            sets_[file] = files;
        }
    }
    return {path, sets_.contains(path) ? sets_.at(path) : Paths()};
}

} // namespace sonomorph::metadata
