#include "db/search/index/SignatureColumn.h"

#include "db/search/index/SoundIndex.h"
#include "db/store/sounds/PartTable.h"

#include <algorithm>

namespace sonomorph::db {

void SignatureColumn::startFrom(ColumnReader& reader) {
    unread_ = reader;
    savedCount_ = reader.skip().sizeBytes / sizeof(similarity::Signature);
    values_.reserve(savedCount_ + savedCount_ / 2);
    values_.resize(savedCount_);
}

std::span<const similarity::Signature> SignatureColumn::values(Database& database,
                                                               const SoundColumns& sounds) {
    if (unread_) {
        unread_->readInto(std::as_writable_bytes(std::span(values_).first(savedCount_)));
        if (!unread_->isWhole()) {
            readRows(database, sounds);
        }
        unread_.reset();
    }
    return values_;
}

void SignatureColumn::readRows(Database& database, const SoundColumns& sounds) {
    for (Slot slot = 0; sounds.firstPart[slot] < savedCount_; ++slot) {
        const std::vector<analysis::Part> parts = sounds.isLive[slot] != 0
                                                      ? readParts(database, sounds.ids[slot])
                                                      : std::vector<analysis::Part>();
        const std::size_t first = sounds.firstPart[slot];
        for (std::size_t number = 0; first + number < sounds.firstPart[slot + 1]; ++number) {
            values_[first + number] =
                number < parts.size() ? parts[number].signature : similarity::Signature{};
        }
    }
}

} // namespace sonomorph::db
