#include "ui/inspector/ProfileTable.h"

#include "core/analysis/morphology/NoteName.h"
#include "ui/style/Controls.h"
#include "ui/style/Icons.h"
#include "ui/style/Wording.h"

#include <QGridLayout>
#include <QLabel>
#include <QLocale>
#include <QMenu>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

/// The measurement that a class follows from, where there is one.
QString measureText(const morphology::Shape& shape, morphology::Profile profile) {
    const auto signedText = [](float value) {
        return (value > 0 ? "+" : "") + QLocale().toString(qRound(value));
    };
    if (profile == morphology::Profile::Dynamic && shape.changeDb) {
        return ProfileTable::tr("%1 dB").arg(signedText(*shape.changeDb));
    }
    if (profile == morphology::Profile::Melodic && shape.changeSemitones) {
        return ProfileTable::tr("%1 st").arg(signedText(*shape.changeSemitones));
    }
    if (profile == morphology::Profile::Iteration && shape.periodS) {
        return lengthText(*shape.periodS);
    }
    if (profile == morphology::Profile::Attack && shape.attackS) {
        return lengthText(*shape.attackS);
    }
    if (profile == morphology::Profile::Pitch && shape.noteMidi) {
        return toQString(morphology::noteName(std::clamp(qRound(*shape.noteMidi), 0, 127)));
    }
    return {};
}

} // namespace

ProfileTable::ProfileTable(QWidget* parent) : QWidget(parent) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(0);
    grid->setHorizontalSpacing(3);
    grid->setColumnStretch(1, 1);
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        Line& line = lines_[info.profile];
        // Wraps a long name onto two lines, to leave more width for the verdicts.
        QString name = profileName(info.profile);
        if (const qsizetype gap = name.indexOf(' ', name.size() / 2 - 1); gap >= 0) {
            name[gap] = '\n';
        }
        line.name = plainLabel(name, "faint");
        line.name->setToolTip(profileTooltip(info.profile));
        line.verdict = flatButton({});
        line.verdict->setObjectName("verdict:" + toQString(info.name));
        line.verdict->setAccessibleName(profileName(info.profile));
        line.verdict->setStyleSheet("QToolButton { padding: 0 }");
        line.verdict->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        line.verdict->setIconSize({19, 14});
        line.verdict->setPopupMode(QToolButton::InstantPopup);
        line.verdict->setMenu(new QMenu(line.verdict));
        connect(line.verdict->menu(), &QMenu::aboutToShow, this,
                [this, profile = info.profile] { fillMenu(profile); });
        line.match = plainLabel({}, "faint");
        const int row =
            info.profile == morphology::Profile::Gesture ? 0 : static_cast<int>(info.profile) + 1;
        grid->addWidget(line.name, row, 0);
        grid->addWidget(line.verdict, row, 1);
        grid->addWidget(line.match, row, 2, Qt::AlignRight);
    }
}

void ProfileTable::showSound(const Focus& focus) {
    focus_ = focus;
    const morphology::Shape& shape = focus.shownPart().shape;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        const Line& line = lines_[info.profile];
        const std::optional<morphology::Verdict>& verdict = shape.verdicts[info.profile];
        // A sound that makes no gesture keeps the row, so that it can be given one.
        const bool isShown =
            verdict || (info.profile == morphology::Profile::Gesture && shape.timing);
        line.name->setVisible(isShown);
        line.verdict->setVisible(isShown);
        line.match->setVisible(verdict.has_value());
        if (!verdict) {
            line.verdict->setIcon({});
            line.verdict->setText(tr("None"));
            line.verdict->setAccessibleDescription(line.verdict->text());
            line.verdict->setToolTip(tr("Click to correct."));
            continue;
        }
        const bool isCorrected = correctionOf(info.profile) != nullptr;
        const QString name = className(info.profile, verdict->classIndex);
        const QString measure = isCorrected ? QString() : measureText(shape, info.profile);
        line.verdict->setIcon(classIcon(info.profile, verdict->classIndex));
        line.verdict->setText(measure.isEmpty() ? name : name + ", " + measure);
        line.verdict->setAccessibleDescription(line.verdict->text());
        line.verdict->setToolTip(
            tr("%1\nClick to correct.").arg(classTooltip(info.profile, verdict->classIndex)));
        line.match->setText(isCorrected ? tr("yours") : percentText(morphology::scoreOf(*verdict)));
        line.match->setToolTip(
            std::isnan(verdict->strength)
                ? tr("%1 sure.").arg(percentText(verdict->confidence))
                : tr("How well it matches this icon: %1 sure, times %2 marked.")
                      .arg(percentText(verdict->confidence), percentText(verdict->strength)));
    }
}

const db::Correction* ProfileTable::correctionOf(morphology::Profile profile) const {
    for (const db::Correction& correction : focus_.sound->corrections) {
        if (correction.part == focus_.part && correction.profile == profile) {
            return &correction;
        }
    }
    return nullptr;
}

void ProfileTable::fillMenu(morphology::Profile profile) {
    QMenu* menu = lines_[profile].verdict->menu();
    menu->clear();
    const auto offer = [&](const QIcon& icon, const QString& text,
                           std::optional<morphology::ClassIndex> index) {
        menu->addAction(
            icon, text, this,
            [this, change = db::SetCorrection{focus_.sound->sound, focus_.part, profile, index}] {
                emit changeWanted(tr("correction"), {change});
            });
    };
    for (std::size_t place = 0; place < morphology::infoOf(profile).classes.size(); ++place) {
        const morphology::ClassIndex index = static_cast<morphology::ClassIndex>(place);
        offer(classIcon(profile, index), className(profile, index), index);
    }
    if (const db::Correction* correction = correctionOf(profile)) {
        menu->addSeparator();
        offer({},
              correction->analysed
                  ? tr("As analysed: %1").arg(className(profile, correction->analysed->classIndex))
                  : tr("As analysed"),
              std::nullopt);
    }
}

} // namespace sonomorph::ui
