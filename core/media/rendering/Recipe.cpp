#include "core/media/rendering/Recipe.h"

#include <algorithm>

namespace sonomorph::rendering {

NamedClip applied(NamedClip clip, const Recipe& recipe) {
    if (clip.span && recipe.handlesS > 0) {
        clip.span = {std::max(clip.span->startS - recipe.handlesS, 0.0),
                     clip.span->endS + recipe.handlesS};
        clip.fadeInS = clip.fadeOutS = 0;
    }
    clip.channels = clip.channels.empty() ? recipe.channels : clip.channels;
    clip.fold = recipe.fold == chain::Fold::None ? clip.fold : recipe.fold;
    if (recipe.reversed) {
        clip.reverse();
    }
    clip.semitones =
        std::clamp(clip.semitones + recipe.semitones, lowestSemitones, highestSemitones);
    clip.fadeInS = recipe.fadeInS > 0 ? recipe.fadeInS : clip.fadeInS;
    clip.fadeOutS = recipe.fadeOutS > 0 ? recipe.fadeOutS : clip.fadeOutS;
    clip.gainDb += recipe.gainDb;
    return clip;
}

} // namespace sonomorph::rendering
