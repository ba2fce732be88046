"""Prints the milliseconds that ResNet-18 takes for one image on one core, or nothing without PyTorch."""

import statistics
import sys
import time

try:
    import torch
    from torchvision.models import resnet18
except ImportError:
    sys.exit()

torch.set_num_threads(1)
# The time does not depend on the weights, so none are downloaded.
network = resnet18(weights=None).eval()
network.fc = torch.nn.Identity()
image = torch.rand(1, 3, 224, 224)

times = []
with torch.inference_mode():
    for _ in range(50):
        start = time.perf_counter()
        network(image)
        times.append(time.perf_counter() - start)
print(1000 * statistics.median(times))
