#include "dix/resource/resource_map.hpp"

namespace dix {

void ResourceMap::insert(std::shared_ptr<Resource> resource)
{
    const x::Id index = resource->id() - first_id_;
    if (index / page_size >= pages_.size())
        pages_.resize(index / page_size + 1);
    auto& page = pages_[index / page_size];
    if (!page)
        page = std::make_unique<Page>();
    page->slots[index % page_size] = std::move(resource);
    ++page->count;
}

std::shared_ptr<Resource> ResourceMap::extract(x::Id id)
{
    if (!find(id))
        return nullptr;
    auto& page = pages_[(id - first_id_) / page_size];
    auto resource = std::move(page->slots[id % page_size]);
    if (--page->count == 0)
        page.reset();
    return resource;
}

std::optional<x::Id> ResourceMap::first_id_from(x::Id id) const
{
    for (x::Id index = id - first_id_; index / page_size < pages_.size(); ++index) {
        if (const auto& page = pages_[index / page_size]; !page)
            index += page_size - 1 - index % page_size;
        else if (page->slots[index % page_size])
            return first_id_ + index;
    }
    return std::nullopt;
}

std::vector<Resource*> ResourceMap::all() const
{
    std::vector<Resource*> resources;
    for (const auto& page : pages_)
        for (std::size_t i = 0; page && i < page_size; ++i)
            if (page->slots[i])
                resources.push_back(page->slots[i].get());
    return resources;
}

} // namespace dix
