#pragma once

#include "core/media/rendering/Recipe.h"

#include <QObject>
#include <QVariantMap>

namespace sonomorph::ui {

struct Preset {
    QString name;
    rendering::Recipe recipe;
};

/// The named recipes, and which of them all that leaves the window is made by. The first changes
/// nothing, and can be neither changed nor deleted.
class Presets : public QObject {
    Q_OBJECT

public:
    Presets();

    const std::vector<Preset>& all() const { return presets_; }
    const Preset& current() const { return presets_[current_]; }

    void choose(const QString& name);
    /// Takes the place of one of that name, and becomes the current one.
    void save(const Preset& preset);
    void removeCurrent();

    void saveTo(QVariantMap& settings) const;
    void restoreFrom(const QVariantMap& settings);

signals:
    void changed();

private:
    std::size_t placeOf(const QString& name) const;

    std::vector<Preset> presets_;
    std::size_t current_ = 0;
};

} // namespace sonomorph::ui
