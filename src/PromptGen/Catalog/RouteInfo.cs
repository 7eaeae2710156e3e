using System.Globalization;
using System.Text;
using PromptGen.Descriptors;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Catalog;

/// <summary>Describes a route by what its branches have in common.</summary>
internal static class RouteInfo
{
    public static PromptInfo Of(string id, IReadOnlyList<RouteValue> values, PromptInfo[] branches)
    {
        var chosen = values.Select(value => new PromptInputInfo(
            value.Name,
            string.Join("|", value.Values),
            value.IsRequired
        ));
        var inputs = branches
            .SelectMany(branch => branch.Inputs)
            .Where(input => !values.Any(value => LooseName.MemberLike(value.Name)(input.Name)))
            .GroupBy(input => input.Name)
            .Select(same => same.First().With(isRequired: same.Count(input => input.IsRequired) == branches.Length));
        return new PromptInfo(id, HashOf(branches), branches, [.. chosen, .. inputs]);
    }

    private static string HashOf(PromptInfo[] branches)
    {
        var bytes = Encoding.UTF8.GetBytes(string.Concat(branches.Select(branch => $"{branch.Id}\n{branch.Hash}\n")));
        return string.Concat(Hashes.Sha256(bytes).Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }
}
