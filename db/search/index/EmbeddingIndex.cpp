#include "db/search/index/EmbeddingIndex.h"

#include "core/models/listening/InstalledModel.h"
#include "db/search/index/SoundIndex.h"
#include "db/store/sounds/EmbeddingRows.h"

#include <algorithm>

namespace sonomorph::db {

EmbeddingIndex::EmbeddingIndex() : table_(listening::currentModel().labelCount) {}

void EmbeddingIndex::extend(Database& database, const SoundColumns& sounds) {
    constexpr std::size_t mostSampled = 2048;
    if (table_.size() == 0) {
        table_.reserve(sounds.firstPart.back() + sounds.firstPart.back() / 2);
    }
    // A sound at a time, so that what was read stays if this is cancelled.
    for (auto slot = static_cast<Slot>(std::ranges::lower_bound(sounds.firstPart, rows_.size()) -
                                       sounds.firstPart.begin());
         slot < sounds.ids.size(); ++slot) {
        std::vector<Row> own(sounds.firstPart[slot + 1] - sounds.firstPart[slot], noRow);
        if (sounds.isLive[slot] != 0) {
            forEachEmbedding(database, sounds.ids[slot], [&](PartNumber number, Blob bytes) {
                const std::optional<listening::Embedding> embedding =
                    listening::embeddingFrom(bytes);
                if (embedding && number < own.size() && table_.append(*embedding)) {
                    own[number] = static_cast<Row>(table_.size() - 1);
                }
            });
        }
        rows_.insert(rows_.end(), own.begin(), own.end());
    }
    std::vector<Row> wholes;
    for (Slot slot = 0; slot < sounds.ids.size(); ++slot) {
        if (sounds.isLive[slot] != 0 && rows_[sounds.firstPart[slot]] != noRow) {
            wholes.push_back(rows_[sounds.firstPart[slot]]);
        }
    }
    embeddedCount_ = wholes.size();
    std::vector<Row> sample(std::min(wholes.size(), mostSampled));
    for (std::size_t at = 0; at < sample.size(); ++at) {
        sample[at] = wholes[at * wholes.size() / sample.size()];
    }
    table_.centreOn(sample);
}

void EmbeddingIndex::save(ColumnWriter& writer) {
    writer.write(rows_);
    table_.visitColumns([&](const auto& column) { writer.write(column); });
}

void EmbeddingIndex::load(ColumnReader& reader) {
    reader.readEach([this](auto visit) {
        visit(rows_);
        table_.visitColumns(visit);
    });
    if (!reader.isWhole()) {
        *this = {};
    }
}

} // namespace sonomorph::db
