"""How far apart colours look, to readers with and without colour blindness."""

import numpy as np

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
_VISIONS = np.array(
    [
        np.eye(3),
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],  # protanopia
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],  # deuteranopia
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],  # tritanopia
    ]
)
# Ottosson's Oklab, in which equal distances look about equally large.
_TO_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]])
_TO_OKLAB = np.array(
    [[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]
)


def least_distances(colours: np.ndarray) -> np.ndarray:
    """Between all rows of sRGB from 0 to 255, for the reader who sees the least difference.
    Black is 100 from white, and 2 is just noticeable."""
    shares = colours / 255
    linear = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
    seen = (linear @ _VISIONS.transpose(0, 2, 1)).clip(0, 1)
    points = 100 * np.cbrt(seen @ _TO_CONES.T) @ _TO_OKLAB.T
    return np.asarray(np.linalg.norm(points[:, :, None] - points[:, None], axis=3).min(0))
