#include "core/analysis/descriptors/Summariser.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "core/signal/dsp/SpectrumKernels.h"
#include "core/signal/dsp/Statistics.h"

#include <algorithm>

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t blockFrames = 3000;
constexpr std::size_t mostColumnFrames = 80 * blockFrames;
constexpr float oneDecibel = 1.26F;
constexpr double leastShare = 0.1;

} // namespace

Summariser::Summariser() {
    pending_.reserve(blockFrames / 8);
    for (const Descriptor& descriptor : catalogue()) {
        if (descriptor.hasQuantiles) {
            columns_.push_back({descriptor.slot, {}});
        }
    }
}

void Summariser::add(const FrameValues& values, bool overhangs) {
    pending_.push_back({asRow(values), *values.energy, *values.bark.loudness, overhangs});
    loudest_ = std::max(loudest_, *values.energy);
    loudestInside_ = overhangs ? loudestInside_ : std::max(loudestInside_, *values.energy);
    if (pending_.size() == blockFrames) {
        foldPending();
    }
}

float Summariser::countedEnergy(const Weighed& frame) const {
    return !frame.overhangs || frame.energy > oneDecibel * loudestInside_ ? frame.energy : 0.0F;
}

void Summariser::addToColumns(const Weighed& frame, float energy) {
    energies_.push_back(energy);
    for (Column& column : columns_) {
        column.values.push_back(frame.row[column.slot]);
    }
}

void Summariser::foldPending() {
    Block& block = blocks_.emplace_back();
    const Weighed* previous = nullptr;
    for (const Weighed& frame : pending_) {
        const float energy = countedEnergy(frame);
        if (!(energy > noiseThreshold * loudest_)) {
            previous = nullptr;
            continue;
        }
        block.loudestEnergy = std::max(block.loudestEnergy, energy);
        block.allWeight += frame.loudness;
        dsp::accumulate(frame.row, nullptr, frame.loudness,
                        {block.weight.data(), block.value.data(), block.square.data()});
        if (previous != nullptr) {
            dsp::accumulate(frame.row, previous->row.data(),
                            (frame.loudness + previous->loudness) / 2,
                            {block.stepWeight.data(), block.step.data()});
        }
        if (heardFrames_++ % columnStride_ == 0) {
            addToColumns(frame, energy);
        }
        previous = &frame;
    }
    pending_.clear();
    if (energies_.size() > mostColumnFrames) {
        thinColumns();
    }
}

void Summariser::thinColumns() {
    const auto keepEveryOther = [](std::deque<float>& values) {
        for (std::size_t place = 0; place < values.size(); place += 2) {
            values[place / 2] = values[place];
        }
        values.resize((values.size() + 1) / 2);
    };
    keepEveryOther(energies_);
    for (Column& column : columns_) {
        keepEveryOther(column.values);
    }
    columnStride_ *= 2;
}

Summariser::Block Summariser::mergedBlocks() const {
    Block merged;
    for (const Block& block : blocks_) {
        if (block.loudestEnergy > noiseThreshold * loudest_) {
            merged.allWeight += block.allWeight;
            for (Sums Block::* sums : {&Block::weight, &Block::value, &Block::square,
                                       &Block::stepWeight, &Block::step}) {
                std::ranges::transform(merged.*sums, block.*sums, (merged.*sums).begin(),
                                       std::plus<>());
            }
        }
    }
    return merged;
}

std::vector<float> Summariser::heardValues(std::size_t slot) const {
    const std::deque<float>& all = std::ranges::find(columns_, slot, &Column::slot)->values;
    std::vector<float> heard;
    for (std::size_t frame = 0; frame < all.size(); ++frame) {
        if (energies_[frame] > noiseThreshold * loudest_ && !std::isnan(all[frame])) {
            heard.push_back(all[frame]);
        }
    }
    return heard;
}

std::vector<float> Summariser::finish(const GlobalValues& globals) {
    foldPending();
    const Block sums = mergedBlocks();
    std::vector<float> summary;
    for (const Descriptor& descriptor : catalogue()) {
        const std::size_t slot = descriptor.slot;
        if (descriptor.scope == Scope::Global) {
            summary.push_back(std::bit_cast<GlobalRow>(globals)[slot]);
            continue;
        }
        std::array<Reading, statisticNames.size()> statistics;
        if (sums.weight[slot] > leastShare * sums.allWeight) {
            const double mean = sums.value[slot] / sums.weight[slot];
            statistics = {mean, std::max(sums.square[slot] / sums.weight[slot] - mean * mean, 0.0),
                          sums.step[slot] / sums.stepWeight[slot]};
            const std::vector<float> heard =
                descriptor.hasQuantiles ? heardValues(slot) : std::vector<float>();
            if (!heard.empty()) {
                statistics[3] = dsp::quantile(heard, 0.5F);
                statistics[4] = dsp::quantile(heard, 0.95F) - dsp::quantile(heard, 0.05F);
            }
        }
        for (std::size_t index = 0; index < descriptor.statisticCount(); ++index) {
            summary.push_back(*statistics[index]);
        }
    }
    return summary;
}

} // namespace sonomorph::descriptors
