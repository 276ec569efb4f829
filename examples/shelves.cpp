// An example solver for the harness: it fills a 2D knapsack shelf by shelf, tallest boxes first.
//
// It reads the cgcut format from the standard input and prints its answer as JSON.
#include <algorithm>
#include <cstdio>
#include <iostream>
#include <vector>

struct Box {
    long long type, width, height, count, value;
};

int main() {
    long long types, width, height;
    if (!(std::cin >> types >> width >> height)) {
        std::fprintf(stderr, "cannot read the instance\n");
        return 1;
    }
    std::vector<Box> boxes;
    long long bound = 0;  // no packing is worth more than all the boxes together
    for (long long type = 0; type < types; ++type) {
        Box box{type, 0, 0, 0, 0};
        std::cin >> box.width >> box.height >> box.count >> box.value;
        bound += box.count * box.value;
        boxes.push_back(box);
    }
    std::stable_sort(boxes.begin(), boxes.end(),
                     [](const Box& a, const Box& b) { return a.height > b.height; });

    std::printf("{\"bound\": %lld, \"placements\": [", bound);
    const char* separator = "";
    long long x = 0, floor = 0, top = 0;
    for (const Box& box : boxes) {
        for (long long copy = 0; copy < box.count && box.width <= width; ++copy) {
            if (x + box.width > width) {
                if (top + box.height > height) break;
                x = 0;
                floor = top;
            }
            if (floor + box.height > height) break;
            std::printf("%s{\"box\": %lld, \"position\": [%lld, %lld], \"size\": [%lld, %lld]}",
                        separator, box.type, x, floor, box.width, box.height);
            separator = ", ";
            x += box.width;
            top = std::max(top, floor + box.height);
        }
    }
    std::printf("]}\n");
}
