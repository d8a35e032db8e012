#pragma once

#include "db/engine/history/Edits.h"

#include <set>

namespace sonomorph::db {

/// "1 sound", "3 sounds".
std::string counted(std::size_t count, const std::string& noun);

/// Says in one line what an edit does: "add the tag 'wood': door.wav, event 3".
class StepWording {
public:
    void add(const Change& change);
    std::string text(Database& database) const;

private:
    std::vector<std::string> deeds_;
    bool hasMoreDeeds_ = false;
    std::set<SoundId> sounds_;
    std::set<PartNumber> parts_;
};

} // namespace sonomorph::db
