#include "db/engine/Clips.h"

#include "db/engine/history/MovedSpans.h"
#include "db/engine/history/SetAside.h"
#include "db/store/facts/FactQueries.h"
#include "db/store/sounds/SplitFileTable.h"
#include "db/store/sql/Transaction.h"

#include <algorithm>
#include <set>
#include <utility>

namespace sonomorph::db {
namespace {

template <class AnyChange>
bool concernsWholeSound(const AnyChange& change) {
    if constexpr (requires { change.part; }) {
        return change.part == wholePart && !std::is_same_v<AnyChange, SetCorrection>;
    }
    return std::is_same_v<AnyChange, SetMetadata> || std::is_same_v<AnyChange, RevertMetadata>;
}

std::optional<Failure> follow(ChosenPart& part, const ChangedSound& changed) {
    const std::shared_ptr<const SoundVersion> before = std::exchange(part.sound, changed.now);
    const bool isWhole = part.part == wholePart && !part.region;
    if (changed.alignment.segments.empty() && (part.isCollected || !isWhole)) {
        return Failure{"the file holds another sound now; scan its folder"};
    }
    if (isWhole) {
        return std::nullopt;
    }
    const std::optional<duplicates::Segment> kept =
        keptOf(changed.alignment, part.region ? *part.region : before->events[part.part - 1].span);
    if (!kept) {
        return Failure{"that part of it is no longer in the file"};
    }
    const TimeSpan span{std::max(kept->span.startS + kept->shiftS, 0.0),
                        kept->span.endS + kept->shiftS};
    std::vector<TimeSpan> events(part.sound->events.size());
    std::ranges::transform(part.sound->events, events.begin(), &analysis::Part::span);
    const std::optional<std::size_t> event = part.region ? std::nullopt : eventAt(events, span);
    part.part = event ? static_cast<PartNumber>(*event + 1) : wholePart;
    part.region = event ? std::nullopt : std::optional(span);
    return std::nullopt;
}

rendering::NamedClip clipOf(const ChosenPart& part) {
    rendering::NamedClip clip = part.sound->whole;
    clip.take = part.part;
    clip.span = part.part == wholePart ? part.region : part.sound->events[part.part - 1].span;
    return clip;
}

rendering::NamedClip treated(const rendering::NamedClip& plain, const ChosenPart& part,
                             const ClipChoice& choice) {
    rendering::NamedClip clip{choice.treatment, plain.take, plain.fields};
    clip.files = plain.files;
    clip.span = plain.span;
    return choice.softensCuts ? withSoftCuts(clip, part.sound->durationS) : clip;
}

} // namespace

TimeSpan withPreRoll(TimeSpan take) {
    constexpr double preRollS = 0.03;
    // Nothing is added after it, since the next take may start there.
    return {std::max(take.startS - preRollS, 0.0), take.endS};
}

void fadeCuts(chain::Clip& clip, double fileDurationS) {
    constexpr double fadeS = 0.003;
    const TimeSpan span = clip.span.value_or(TimeSpan{0, fileDurationS});
    (clip.reversed ? clip.fadeOutS : clip.fadeInS) = span.startS > 0 ? fadeS : 0;
    (clip.reversed ? clip.fadeInS : clip.fadeOutS) = span.endS < fileDurationS ? fadeS : 0;
}

rendering::NamedClip withSoftCuts(rendering::NamedClip clip, double fileDurationS) {
    if (clip.span && clip.take > 0) {
        clip.span = withPreRoll(*clip.span);
    }
    fadeCuts(clip, fileDurationS);
    return clip;
}

std::vector<rendering::NamedClip> takesOf(const rendering::NamedClip& whole,
                                          std::span<const analysis::Part> events) {
    std::vector<rendering::NamedClip> takes;
    for (const analysis::Part& event : events) {
        if (event.role != analysis::Role::Slate) {
            takes.push_back(
                {{whole.files, event.span}, static_cast<unsigned>(takes.size() + 1), whole.fields});
        }
    }
    return takes.empty() ? std::vector{whole} : takes;
}

void ClipChoice::refresh(const std::stop_token& stop) {
    std::shared_ptr<const SoundVersion> last;
    Result<std::optional<ChangedSound>> changed = Failure{};
    for (ChosenPart& part : std::exchange(chosen, {})) {
        if (std::exchange(last, part.sound) != part.sound) {
            changed = changesSince(*part.sound, stop);
        }
        std::optional<Failure> failure = changed ? std::nullopt : std::optional(changed.failure());
        if (changed && *changed) {
            failure = follow(part, **changed);
        }
        failure ? refused.push_back({last->whole.files.path, failure->reason})
                : chosen.push_back(std::move(part));
    }
}

std::vector<rendering::NamedClip> ClipChoice::asChosen() const {
    std::vector<rendering::NamedClip> clips(chosen.size());
    std::ranges::transform(chosen, clips.begin(), [this](const ChosenPart& part) {
        return treated(clipOf(part), part, *this);
    });
    return clips;
}

std::vector<rendering::NamedClip> ClipChoice::eachTake() const {
    std::vector<rendering::NamedClip> clips;
    for (const ChosenPart& part : chosen) {
        const rendering::NamedClip clip = part.standsForSound ? part.sound->whole : clipOf(part);
        for (const rendering::NamedClip& take :
             clip.span ? std::vector{clip} : takesOf(clip, part.sound->events)) {
            clips.push_back(treated(take, part, *this));
        }
    }
    return clips;
}

ClipChoice clipsOf(Library& library, std::span<const Hit> hits, bool joinsSplitFiles) {
    ClipChoice choice;
    std::set<std::pair<std::filesystem::path, PartNumber>> seen;
    std::shared_ptr<const SoundVersion> sound;
    for (const Hit& hit : hits) {
        if (!sound || sound->file.sound != hit.sound) {
            sound = versionOf(library, hit.sound, joinsSplitFiles);
        }
        if (!sound) {
            continue;
        }
        const audio::SoundFiles& files = sound->whole.files;
        const PartNumber part =
            hit.editedPart() <= sound->events.size() ? hit.editedPart() : wholePart;
        if (seen.emplace(files.split.empty() ? files.path : files.split.front(), part).second) {
            choice.chosen.push_back({sound, part, std::nullopt, hit.isAlone});
        }
    }
    return choice;
}

std::optional<ClipChoice> clipsIn(Library& library, const std::string& collection,
                                  bool joinsSplitFiles) {
    const std::optional<std::vector<Hit>> hits = hitsIn(library, collection);
    if (!hits) {
        return std::nullopt;
    }
    ClipChoice choice = clipsOf(library, *hits, joinsSplitFiles);
    choice.refused = asideIn(library, collection);
    return choice;
}

Result<std::shared_ptr<const SoundVersion>> currentVersionAt(Library& library,
                                                             const std::filesystem::path& path) {
    const std::optional<SoundId> sound = findSound(library, path);
    const std::shared_ptr<const SoundVersion> stored = sound ? versionOf(library, *sound) : nullptr;
    const Result<std::optional<ChangedSound>> changed =
        stored ? changesSince(*stored) : std::optional<ChangedSound>();
    if (!changed) {
        return changed.failure();
    }
    return *changed ? (*changed)->now : stored;
}

Edit spreadOverSplitFiles(Library& library, const Edit& edit) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const std::vector<SoundId> candidates = possibleSplitFiles(database);
    Edit spread;
    const auto addOthers = [&](const auto& change) {
        if constexpr (requires { change.sound; }) {
            if (!concernsWholeSound(change) ||
                !std::ranges::binary_search(candidates, change.sound)) {
                return;
            }
            std::vector<SoundId> others = splitSetOf(database, change.sound).sounds;
            std::erase(others, change.sound);
            for (const SoundId other : others) {
                auto same = change;
                same.sound = other;
                spread.emplace_back(std::move(same));
            }
        }
    };
    for (const Change& change : edit) {
        spread.push_back(change);
        std::visit(addOthers, change);
    }
    return spread;
}

} // namespace sonomorph::db
