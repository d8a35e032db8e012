#pragma once

#include <cstdint>
#include <optional>

namespace sonomorph::db {

/// Estimates the time left in a run of analyses from the bytes done so far.
class TimeLeft {
public:
    void expect(std::int64_t sizeBytes) { totalWork_ += workFor(sizeBytes); }
    void finish(std::int64_t sizeBytes) { doneWork_ += workFor(sizeBytes); }
    void spend(double seconds) { spentS_ += seconds; }

    std::optional<double> seconds() const {
        if (doneWork_ == 0 || spentS_ < 1) {
            return std::nullopt;
        }
        return spentS_ * (totalWork_ - doneWork_) / doneWork_;
    }

private:
    /// Opening and storing a file costs about as much as this many bytes of it.
    static double workFor(std::int64_t sizeBytes) {
        return static_cast<double>(sizeBytes) + 30'000;
    }

    double totalWork_ = 0;
    double doneWork_ = 0;
    double spentS_ = 0;
};

} // namespace sonomorph::db
