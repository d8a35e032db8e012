#include "core/signal/chain/Routing.h"

#include "core/signal/audio/StereoFold.h"

#include <algorithm>
#include <numeric>

namespace sonomorph::chain {

Result<Routing> Routing::plan(const audio::ChannelLayout& source, const Clip& clip, bool sorts) {
    using audio::Channel;
    Routing routing;
    const std::size_t count = routing.sourceChannels_ = source.channels.size();
    std::vector<std::size_t>& places = routing.places_ = clip.channels;
    const auto channelAt = [&source](std::size_t place) { return source.channels[place]; };
    if (places.empty()) {
        places.resize(count);
        std::iota(places.begin(), places.end(), 0);
        if (sorts && count > 2 && std::ranges::max(source.channels) <= Channel::TopBackRight) {
            std::ranges::stable_sort(places, {}, channelAt);
        }
    } else if (std::ranges::max(places) >= count) {
        return Failure{"there is no channel " + std::to_string(std::ranges::max(places) + 1) +
                       "; the sound has " + std::to_string(count)};
    }
    audio::ChannelLayout& layout = routing.layout_ = audio::chosenLayout(source, places);
    const bool hasFront = layout.has(Channel::Left) && layout.has(Channel::Right);
    const bool isTracks = std::ranges::min(layout.channels) == Channel::Track;
    if (clip.fold == Fold::FrontPair && places.size() > 2 && (hasFront || isTracks)) {
        places = hasFront ? std::vector{*std::ranges::find(places, Channel::Left, channelAt),
                                        *std::ranges::find(places, Channel::Right, channelAt)}
                          : std::vector{places[0], places[1]};
        layout = audio::usualLayout(2);
    } else if (clip.fold != Fold::None && (places.size() > 1 || clip.fold == Fold::Stereo)) {
        routing.fold(clip.fold);
    }
    return routing;
}

void Routing::fold(Fold kind) {
    const audio::ChannelLayout folded = audio::usualLayout(kind == Fold::Mono ? 1 : 2);
    if (layout_ == folded) {
        return;
    }
    const audio::StereoFold stereo(layout_);
    // Each virtual cardioid holds half of W, so their plain sum is the mono of ambisonics.
    const double share = layout_.has(audio::Channel::W) ? 1 : 0.5;
    gains_.resize(folded.channels.size());
    for (const auto& [left, right] : stereo.gains()) {
        gains_.front().push_back(kind == Fold::Mono ? share * (left + right) : left);
        if (kind != Fold::Mono) {
            gains_.back().push_back(right);
        }
    }
    layout_ = folded;
}

std::span<const std::size_t> Routing::origins() const {
    return std::span(places_).first(gains_.empty() ? places_.size() : 0);
}

bool Routing::changesNothing() const {
    return origins().size() == sourceChannels_ &&
           std::ranges::adjacent_find(places_, std::greater_equal()) == places_.end();
}

std::span<double> Routing::route(std::span<const double> interleaved) {
    routed_.resize(interleaved.size() / sourceChannels_ * layout_.channels.size());
    auto next = routed_.begin();
    for (; !interleaved.empty(); interleaved = interleaved.subspan(sourceChannels_)) {
        for (const std::size_t place : origins()) {
            *next++ = interleaved[place];
        }
        for (const std::vector<double>& gains : gains_) {
            double sum = 0;
            for (std::size_t at = 0; at < places_.size(); ++at) {
                const double part = gains[at] * interleaved[places_[at]];
                partsEnergy_ += part * part;
                sum += part;
            }
            mixedEnergy_ += sum * sum;
            *next++ = sum;
        }
    }
    return routed_;
}

} // namespace sonomorph::chain
