#include "ui/inspector/DescriptorList.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "ui/audio/Picture.h"
#include "ui/style/Controls.h"
#include "ui/style/Theme.h"
#include "ui/style/Wording.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QPainter>

#include <cmath>

namespace sonomorph::ui {
namespace {

QString numberText(std::optional<float> value) {
    return value ? QLocale().toString(*value, 'g', std::abs(*value) < 1000 ? 3 : 5)
                 : DescriptorList::tr("undefined");
}

QString valueText(const Focus& focus, const descriptors::Descriptor& descriptor) {
    const std::optional<float> value = focus.descriptor(
        descriptor.name + (descriptor.scope == descriptors::Scope::Frame ? ".mean" : ""));
    return value ? (numberText(value) + ' ' + toQString(descriptor.unit)).trimmed()
                 : numberText(value);
}

/// Scaled to its own range, with gaps where it is undefined.
void paintSparkline(QPainter& painter, const QRectF& box, const std::vector<float>& curve) {
    float low = INFINITY;
    float high = -INFINITY;
    for (const float value : curve) {
        low = std::fmin(low, value);
        high = std::fmax(high, value);
    }
    const auto pointOf = [&](std::size_t at) {
        const double share = high > low ? (curve[at] - low) / (high - low) : 0.5;
        return QPointF(box.left() + box.width() * static_cast<double>(at) /
                                        static_cast<double>(curve.size() - 1),
                       box.bottom() - share * box.height());
    };
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colours().accent, 1));
    for (std::size_t at = 1; at < curve.size(); ++at) {
        if (std::isfinite(curve[at - 1]) && std::isfinite(curve[at])) {
            painter.drawLine(pointOf(at - 1), pointOf(at));
        }
    }
}

} // namespace

class DescriptorList::Delegate final : public QAbstractItemDelegate {
public:
    explicit Delegate(DescriptorList& owner) : QAbstractItemDelegate(&owner), owner_(owner) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        const descriptors::Descriptor& descriptor =
            descriptors::catalogue()[static_cast<std::size_t>(index.row())];
        painter->save();
        if (option.state.testFlag(QStyle::State_Selected)) {
            painter->fillRect(option.rect, colours().selection);
        }
        const QRect box = option.rect.adjusted(5, 3, -5, -3);
        painter->setPen(colours().text);
        painter->drawText(box, Qt::AlignTop,
                          option.fontMetrics.elidedText(toQString(descriptor.name), Qt::ElideMiddle,
                                                        box.width()));
        painter->setPen(colours().faint);
        painter->drawText(box, Qt::AlignBottom, valueText(owner_.focus_, descriptor));
        if (descriptor.scope == descriptors::Scope::Frame &&
            descriptor.slot < owner_.curves_.size()) {
            paintSparkline(*painter,
                           QRectF(QRectF(box).center(), box.bottomRight()).adjusted(0, 2, 0, 0),
                           owner_.curves_[descriptor.slot]);
        }
        painter->restore();
    }

    QSize sizeHint(const QStyleOptionViewItem& option,
                   const QModelIndex& /*index*/) const override {
        return {100, 2 * option.fontMetrics.height() + 8};
    }

private:
    DescriptorList& owner_;
};

DescriptorList::DescriptorList(QWidget* parent)
    : QWidget(parent), list_(new QListWidget), explanation_(wrappingLabel("faint")) {
    auto* filter = new QLineEdit;
    filter->setObjectName("descriptorFilter");
    filter->setPlaceholderText(tr("Find a descriptor"));
    filter->setAccessibleName(filter->placeholderText());
    list_->setObjectName("descriptors");
    list_->setAccessibleName(tr("Descriptors"));
    list_->setItemDelegate(new Delegate(*this));
    list_->setUniformItemSizes(true);
    list_->setFrameShape(QFrame::NoFrame);
    list_->setFixedHeight(230);
    explanation_->setObjectName("descriptorMeaning");
    for (const descriptors::Descriptor& descriptor : descriptors::catalogue()) {
        auto* item = new QListWidgetItem(toQString(descriptor.name), list_);
        item->setToolTip(plainTooltip(toQString(descriptor.meaning)));
    }
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(filter);
    layout->addWidget(list_);
    layout->addWidget(explanation_);

    connect(list_, &QListWidget::currentRowChanged, this, &DescriptorList::explain);
    connect(filter, &QLineEdit::textChanged, this, [this](const QString& text) {
        const QStringList words = text.split(' ', Qt::SkipEmptyParts);
        int row = 0;
        for (const descriptors::Descriptor& descriptor : descriptors::catalogue()) {
            const QString about = toQString(descriptor.name + ' ' + descriptor.meaning);
            list_->setRowHidden(row++, !std::ranges::all_of(words, [&about](const QString& word) {
                                    return about.contains(word, Qt::CaseInsensitive);
                                }));
        }
    });
}

void DescriptorList::showSound(const Focus& focus) {
    focus_ = focus;
    if (isVisible()) {
        refresh();
    }
}

void DescriptorList::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void DescriptorList::refresh() {
    explain();
    list_->viewport()->update();
    if (tracedHash_ == focus_.sound->analysis.audioHash) {
        return;
    }
    tracedHash_ = focus_.sound->analysis.audioHash;
    curves_.clear();
    jobs_.postLatest(0, [this, sound = focus_.sound](const std::stop_token& stop) {
        return
            [this, sound, curves = traceDescriptors(sound->path, sound->analysis.durationS, stop)] {
                if (tracedHash_ == sound->analysis.audioHash) {
                    curves_ = curves;
                    list_->viewport()->update();
                }
            };
    });
}

void DescriptorList::explain() {
    if (list_->currentRow() < 0) {
        explanation_->setText(tr("Select a descriptor to see what it means."));
        return;
    }
    const descriptors::Descriptor& descriptor =
        descriptors::catalogue()[static_cast<std::size_t>(list_->currentRow())];
    QStringList lines{toQString(descriptor.meaning), toQString(descriptor.source)};
    for (const descriptors::SummaryKey& key : descriptors::summaryKeys()) {
        if (key.descriptor == &descriptor && !key.statistic.empty()) {
            lines << toQString(key.statistic) + ": " + numberText(focus_.descriptor(key.name));
        }
    }
    explanation_->setText(lines.join('\n'));
}

} // namespace sonomorph::ui
