#pragma once

#include "core/media/rendering/Recipe.h"

#include <QObject>
#include <QVariantMap>

namespace sonomorph::ui {

struct Preset {
    QString name;
    rendering::Recipe recipe;
};

/// The named render recipes. The current one applies to every sound that leaves the window. The
/// first preset leaves sounds unchanged, and cannot be edited or deleted.
class Presets : public QObject {
    Q_OBJECT

public:
    Presets();

    const std::vector<Preset>& all() const { return presets_; }
    const Preset& current() const { return presets_[current_]; }

    void choose(const QString& name);
    /// Replaces any preset of the same name, and makes this one current.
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
