#include "ui/player/SoundScene.h"

#include "ui/style/Theme.h"
#include "ui/style/Wording.h"

#include <QPainter>

#include "ui/style/Icons.h"
#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr double rulerPx = 14;
constexpr float levelRangeDb = 48;
constexpr int spectrogramRangeSteps = 150; // 75 dB

/// A colour map from black through violet and orange to cream, monotonic in lightness.
QRgb heat(float share) {
    constexpr std::array<QRgb, 6> stops{0x000004, 0x2a0f54, 0x781c6d, 0xc73e4c, 0xf7840f, 0xfcf6b8};
    const float place = std::clamp(share, 0.0F, 0.9999F) * (stops.size() - 1);
    const std::size_t index = static_cast<std::size_t>(place);
    const auto mix = [&](int (*part)(QRgb)) {
        return qRound(
            std::lerp(part(stops[index]), part(stops[index + 1]), place - std::floor(place)));
    };
    return qRgb(mix(qRed), mix(qGreen), mix(qBlue));
}

double yOfHz(const QRectF& lane, float hz) {
    const double share = std::log(std::max(hz, 1.0F) / Picture::lowestHz) /
                         std::log(Picture::highestHz / Picture::lowestHz);
    return lane.bottom() - std::clamp(share, 0.0, 1.0) * lane.height();
}

/// The library's stored waveform: a placeholder while the file is being read or is unavailable.
void paintStoredWaveform(QPainter& painter, const QRectF& lane, const Timeline& timeline,
                         const analysis::Analysis& analysis) {
    const double sliceS = analysis.durationS / static_cast<double>(analysis.waveform.size());
    double startS = 0;
    for (const std::uint8_t level : analysis.waveform) {
        const double reach = 0.5 + level / 255.0 * (lane.height() / 2 - 2);
        painter.fillRect(QRectF(QPointF(timeline.xOf(startS), lane.center().y() - reach),
                                QPointF(timeline.xOf(startS + sliceS), lane.center().y() + reach)),
                         colours().hover);
        startS += sliceS;
    }
}

void paintImage(QPainter& painter, const Lanes& lanes, const QRectF& spectrum,
                const Timeline& timeline, const SoundImage& image, float peak,
                const Soloing& soloing) {
    const Picture& picture = image.picture;
    const double left = timeline.xOf(picture.span.startS);
    const double step =
        (timeline.xOf(picture.span.endS) - left) / static_cast<double>(picture.width);
    const double count = static_cast<double>(picture.columns.size());
    // Paints only the visible columns: at high zoom the whole picture would be too wide.
    const double first = std::clamp(std::floor(-left / step), 0.0, count);
    const double end = std::clamp(std::ceil((timeline.widthPx - left) / step), first, count);
    const double from = std::max(left + first * step, 0.0);
    const double to = std::min(left + end * step, timeline.widthPx);
    if (to <= from) {
        return;
    }
    painter.drawImage(QRectF(from, spectrum.top(), to - from, spectrum.height()), image.spectrogram,
                      QRectF((from - left) / step, 0, (to - from) / step, Picture::rows));
    painter.fillRect(QRectF(from, lanes.all().top(), to - from, lanes.all().height()),
                     colours().canvas);
    for (std::size_t channel = 0; channel < picture.layout.channels.size(); ++channel) {
        const QRectF lane = lanes.lane(channel);
        const double scale =
            (lane.height() / 2 - std::min(lane.height() / 16, 2.0)) / std::max(peak, 1e-6F);
        const QColor colour = translucent(colours().wave, soloing.isHeard(channel) ? 1 : 0.25F);
        for (auto at = static_cast<std::size_t>(first); at < static_cast<std::size_t>(end); ++at) {
            // Extends each column to meet the previous one, so that single samples join up.
            const Picture::Extremes before =
                picture.columns[at - std::min<std::size_t>(at, 1)].lanes[channel];
            const float high = std::max(picture.columns[at].lanes[channel].high, before.low);
            const float low = std::min(picture.columns[at].lanes[channel].low, before.high);
            const double x = left + static_cast<double>(at) * step;
            painter.fillRect(
                QRectF(QPointF(std::max(x, from), lane.center().y() - high * scale - 0.5),
                       QPointF(std::min(x + step, to), lane.center().y() - low * scale + 0.5)),
                colour);
        }
    }
}

/// Draws separate outlined segments, since one long antialiased path would be slow to fill.
void paintCurve(QPainter& painter, const Timeline& timeline,
                const std::vector<analysis::CurvePoint>& curve,
                const std::function<double(float)>& yOf, const QColor& colour, const QColor& edge) {
    QList<QLineF> strokes;
    std::optional<QPointF> last;
    for (const analysis::CurvePoint& point : curve) {
        const QPointF here(std::clamp(timeline.xOf(point.timeS), -1e4, 1e5), yOf(point.value));
        if (!std::isfinite(point.value)) {
            last.reset();
        } else if (!last || here.x() - last->x() >= 1) {
            if (last && here.x() >= 0 && last->x() <= timeline.widthPx) {
                strokes << QLineF(*last, here);
            }
            last = here;
        }
    }
    for (const QPen& pen : {QPen(edge, 3.5, Qt::SolidLine, Qt::RoundCap),
                            QPen(colour, 1.8, Qt::SolidLine, Qt::RoundCap)}) {
        painter.setPen(pen);
        painter.drawLines(strokes);
    }
}

void paintRuler(QPainter& painter, const Timeline& timeline) {
    const double leastS = timeline.view.lengthS() * 80 / timeline.widthPx;
    constexpr std::array stepsS{0.01, 0.02, 0.05, 0.1,   0.2,   0.5,   1.0,    2.0,   5.0,
                                10.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0};
    const auto* found = std::ranges::lower_bound(stepsS, leastS);
    const double stepS = found == stepsS.end() ? std::ceil(leastS / 3600) * 3600 : *found;
    painter.setPen(colours().faint);
    for (long tick = std::lround(std::ceil(timeline.view.startS / stepS));
         static_cast<double>(tick) * stepS < timeline.view.endS; ++tick) {
        const double timeS = static_cast<double>(tick) * stepS;
        const double x = timeline.xOf(timeS);
        const QString label = clockText(timeS).chopped(stepS >= 1 ? 3 : 0);
        painter.fillRect(QRectF(x, 3, 1, rulerPx - 3), colours().hover);
        if (x + 4 + painter.fontMetrics().horizontalAdvance(label) < timeline.widthPx) {
            painter.drawText(QPointF(x + 4, rulerPx - 4), label);
        }
    }
}

/// The peak of the part that is shown, and its brightness in the spectrogram.
void paintGesture(QPainter& painter, const QRectF& wave, const QRectF& spectrum,
                  const Timeline& timeline, const analysis::Part& part) {
    const std::optional<morphology::Timing>& timing = part.shape.timing;
    if (!timing || !part.tracks) {
        return;
    }
    std::vector<analysis::CurvePoint> brightness;
    for (std::size_t point = 0; point < morphology::PartTracks::points; ++point) {
        if ((*part.tracks)[morphology::Track::Pitch][point] > 0) {
            brightness.push_back(
                {std::lerp(timing->onsetS, timing->endS,
                           (static_cast<double>(point) + 0.5) / morphology::PartTracks::points),
                 morphology::PartTracks::hzOf(
                     (*part.tracks)[morphology::Track::Brightness][point])});
        }
    }
    paintCurve(
        painter, timeline, brightness, [&spectrum](float hz) { return yOfHz(spectrum, hz); },
        translucent(coloursOf(Theme::Dark).profile[morphology::Profile::Spectrum], 0.6F),
        Qt::transparent);
    if (timing->peakS) {
        const double x = std::clamp(timeline.xOf(*timing->peakS), -1e4, 1e5);
        painter.fillRect(QRectF(x - 0.5, wave.top(), 1, wave.height()),
                         colours().profile[morphology::Profile::Gesture]);
        paintPeakMark(painter, {x, wave.top() - 5});
    }
}

void paintMarks(QPainter& painter, const QRectF& wave, const Timeline& timeline,
                const Focus& focus) {
    const analysis::Analysis& analysis = focus.sound->analysis;
    for (std::size_t index = 0; analysis.events.size() > 1 && index < analysis.events.size();
         ++index) {
        const TimeSpan& span = analysis.events[index].span;
        const double left = std::max(timeline.xOf(span.startS), -2.0);
        const double width = std::min(timeline.xOf(span.endS), timeline.widthPx) - left;
        if (width <= 0) {
            continue;
        }
        const bool isShown = index + 1 == focus.part;
        const QColor& colour = isShown ? colours().accent : colours().faint;
        painter.fillRect(QRectF(left, wave.top(), width, isShown ? 3 : 1), colour);
        painter.fillRect(QRectF(left, wave.top(), 1, isShown ? wave.height() : 12), colour);
        if (width > 14 || isShown) {
            const QString number = QString::number(index + 1);
            const QRectF tag(std::max(left, 0.0), wave.top(),
                             painter.fontMetrics().horizontalAdvance(number) + 6, 13);
            painter.fillRect(tag, colour);
            painter.setPen(colours().canvas);
            painter.drawText(tag, Qt::AlignCenter, number);
        }
    }
    painter.setPen(QPen(colours().text, 1, Qt::DotLine));
    double labelledTo = -1;
    for (const metadata::Marker& marker : analysis.metadata.markers) {
        const double x = timeline.xOf(marker.startS);
        if (x > labelledTo && x < timeline.widthPx) {
            const QString label = toQString(marker.label).left(30);
            painter.drawLine(QLineF(x, wave.top(), x, wave.bottom()));
            painter.drawText(QPointF(x + 3, wave.bottom() - 3), label);
            labelledTo = x + 4 + painter.fontMetrics().horizontalAdvance(label);
        }
    }
}

} // namespace

SoundImage::SoundImage(Picture taken)
    : picture(std::move(taken)),
      spectrogram(static_cast<int>(picture.columns.size()), Picture::rows, QImage::Format_RGB32) {
    int top = spectrogramRangeSteps / 2;
    for (const Picture::Column& column : picture.columns) {
        top = std::max<int>(top, std::ranges::max(column.levels));
        for (const auto [low, high] : column.lanes) {
            peak = std::max({peak, high, -low});
        }
    }
    std::array<QRgb, 256> palette{};
    for (int level = 0; level < 256; ++level) {
        palette[static_cast<std::size_t>(level)] =
            heat(1 - static_cast<float>(top - level) /
                         static_cast<float>(std::min(top, spectrogramRangeSteps)));
    }
    for (int y = 0; y < spectrogram.height(); ++y) {
        auto* pixel = reinterpret_cast<QRgb*>(spectrogram.scanLine(y));
        for (const Picture::Column& column : picture.columns) {
            *pixel++ = palette[column.levels[Picture::rows - 1 - static_cast<std::size_t>(y)]];
        }
    }
}

QStringList SoundScene::channelNames() const {
    if (!focus.sound) {
        return {};
    }
    const std::map<std::string, std::string>& fields = focus.sound->analysis.metadata.fields;
    return ui::channelNames(whole ? whole->picture.layout
                                  : audio::maskLayout(0, static_cast<int>(focus.channelCount())),
                            fields.contains("track_names") ? toQString(fields.at("track_names"))
                                                           : QString());
}

Lanes SoundScene::lanesIn(QSizeF size) const {
    return {QRectF(0, rulerPx, size.width(), size.height() - rulerPx), channelNames()};
}

void paintScene(QPainter& painter, QSizeF size, const SoundScene& scene, TimeSpan view) {
    const Timeline timeline{view, size.width()};
    const Lanes lanes = scene.lanesIn(size);
    const QRectF& wave = lanes.all();
    const QRectF spectrum(wave.bottomLeft(), QPointF(size.width(), size.height()));
    QFont small = painter.font();
    small.setPixelSize(10);
    painter.setFont(small);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);

    paintRuler(painter, timeline);
    painter.fillRect(wave, colours().canvas);
    painter.fillRect(spectrum, QColor(heat(0)));
    paintStoredWaveform(painter, wave, timeline, scene.focus.sound->analysis);
    const float peak =
        std::max(scene.whole ? scene.whole->peak : 0, scene.detail ? scene.detail->peak : 0);
    for (const SoundImage* image : {scene.whole.get(), scene.detail.get()}) {
        if (image != nullptr) {
            paintImage(painter, lanes, spectrum, timeline, *image, peak, scene.soloing);
        }
    }

    // The spectrogram is dark in both themes.
    const Colours& onDark = coloursOf(Theme::Dark);
    painter.setRenderHint(QPainter::Antialiasing);
    paintGesture(painter, wave, spectrum, timeline, scene.focus.shownPart());
    paintCurve(
        painter, timeline, scene.curves.levelDb,
        [&wave](float db) {
            return wave.top() + 4 +
                   std::clamp(-db / levelRangeDb, 0.0F, 1.0F) * (wave.height() - 6);
        },
        colours().profile[morphology::Profile::Dynamic], colours().canvas);
    paintCurve(
        painter, timeline, scene.curves.melodyHz,
        [&spectrum](float hz) { return yOfHz(spectrum, hz); },
        onDark.profile[morphology::Profile::Melodic], onDark.canvas);
    painter.setRenderHint(QPainter::Antialiasing, false);
    paintMarks(painter, wave, timeline, scene.focus);
    lanes.paintHeaders(painter, scene.soloing);

    painter.setPen(onDark.text);
    for (const auto& [hz, label] :
         {std::pair{100.0F, "100"}, std::pair{1000.0F, "1k"}, std::pair{10000.0F, "10k"}}) {
        painter.drawText(QRectF(0, yOfHz(spectrum, hz) - 7, size.width() - 4, 14),
                         Qt::AlignRight | Qt::AlignVCenter, label);
    }
    small.setPixelSize(12);
    painter.setFont(small);
    painter.drawText(spectrum, Qt::AlignCenter | Qt::TextWordWrap, scene.failure);
}

} // namespace sonomorph::ui
