//! Undoes the scaling, shearing and mirroring of a target's parents, which must not reach its labels.

use glam::{DMat3, DQuat, DVec3};

/// Jacobi's method converges quadratically; a 3 by 3 matrix needs about four sweeps.
const SWEEPS: usize = 8;

/// The `scale` and `scaleOrientation` of a Transform that, inside `parents`, leaves only a rotation.
pub(super) fn undo(parents: DMat3) -> (DVec3, DQuat) {
    // Turn the axes, two at a time, until their images are at right angles.
    let mut turn = DQuat::IDENTITY;
    for [a, b, about] in [[0, 1, 2], [1, 2, 0], [2, 0, 1]].repeat(SWEEPS) {
        let [a, b] = [a, b].map(|axis| parents * (turn * DVec3::AXES[axis]));
        if a.dot(b).abs() > 1e-9 * a.length() * b.length() {
            let angle = (2.0 * a.dot(b) / (a.length_squared() - b.length_squared())).atan() / 2.0;
            turn = (turn * DQuat::from_axis_angle(DVec3::AXES[about], angle)).normalize();
        }
    }
    let sign = if parents.determinant() < 0.0 { -1.0 } else { 1.0 };
    (DVec3::AXES.map(|axis| sign / (parents * (turn * axis)).length()).into(), turn)
}
