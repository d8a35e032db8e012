#pragma once

#include "db/search/index/ColumnFile.h"

namespace sonomorph::db {

/// A column of an index's parts that is loaded from the index file on first use. Such columns make
/// up most of its size, and a search needs few of them.
template <class Value>
class LazyPartColumn {
public:
    void reserve(std::size_t parts) { values_.reserve(parts); }
    void append(const Value& value) { values_.push_back(value); }

    /// Remembers the reader's next column for lazy loading, and skips it.
    void startFrom(ColumnReader& reader) {
        unread_ = reader;
        savedCount_ = reader.skip().sizeBytes / sizeof(Value);
        values_.reserve(savedCount_ + savedCount_ / 2);
        values_.resize(savedCount_);
    }

    /// Should the file turn out damaged, `refill` is given the values that it held, to set them.
    std::span<const Value> values(const std::function<void(std::span<Value>)>& refill) {
        if (unread_) {
            const std::span<Value> saved = std::span(values_).first(savedCount_);
            unread_->readInto(std::as_writable_bytes(saved));
            if (!unread_->isWhole()) {
                refill(saved);
            }
            unread_.reset();
        }
        return values_;
    }

private:
    LargeColumn<Value> values_;
    std::optional<ColumnReader> unread_;
    std::size_t savedCount_ = 0;
};

} // namespace sonomorph::db
