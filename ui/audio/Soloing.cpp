#include "ui/audio/Soloing.h"

#include <numeric>

namespace sonomorph::ui {

std::vector<std::size_t> Soloing::heard(std::size_t channels) const {
    std::vector<std::size_t> places = placesAmong({}, channels);
    const bool isPart =
        std::erase_if(places, [this](std::size_t place) { return !isHeard(place); }) > 0;
    return isPart ? places : std::vector<std::size_t>();
}

std::vector<std::size_t> placesAmong(std::vector<std::size_t> places, std::size_t channels) {
    std::erase_if(places, [channels](std::size_t place) { return place >= channels; });
    if (places.empty()) {
        places.resize(channels);
        std::iota(places.begin(), places.end(), 0);
    }
    return places;
}

} // namespace sonomorph::ui
