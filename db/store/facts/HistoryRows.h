#pragma once

#include "core/base/TimeSpan.h"
#include "db/store/facts/Fact.h"

#include <optional>
#include <vector>

// The rows of the history; resources/migrations/003-history.sql describes their columns.

namespace sonomorph::db {

/// The first format whose libraries have a history.
inline constexpr int historyFormat = 3;

enum class StepKind : std::uint8_t {
    Ordinary,
    Rename, ///< of a tag or a collection
    Import,
    Undo,
    Redo,
    // These two, and their undos, are local to one library: merges do not pass them on.
    Merge,
    Local,
    Earlier, ///< all user data from before the library had a history
};

struct Step {
    StepId id{}; ///< 0 until it is stored
    std::int64_t uid = 0;
    std::int64_t timeUs = 0;
    StepKind kind = StepKind::Ordinary;
    std::string origin;
    std::string what;
    std::optional<std::int64_t> targetUid;
    std::optional<StepId> via;
    bool isInEffect = true;
};

struct Recording {
    RecordingId id{};
    std::int64_t uid = 0;
    std::uint64_t audioHash = unknownAudioHash;
    std::string path;
    std::optional<SoundId> home;
    std::optional<SoundId> sound;
};

struct FactChange {
    RecordingId recording{};
    FactKind kind{};
    std::string name;
    double atS = wholeSoundS;
    StepId step{};
    std::int64_t clock = 0;
    TimeSpan span{wholeSoundS, wholeSoundS};
    std::optional<std::string> value; ///< none for a removal

    // From its step and its recording.
    bool isInEffect = true;
    std::uint64_t audioHash = unknownAudioHash;
    bool isOfRename = false;
};

/// All of one library's history that can be read, with that library's ids.
struct History {
    std::vector<Step> steps;
    std::vector<Recording> recordings;
    std::vector<FactChange> changes;     ///< each has its step and its recording
    std::optional<std::size_t> rowCount; ///< the expected number of rows, if known
    bool isWhole = true;
};

} // namespace sonomorph::db
