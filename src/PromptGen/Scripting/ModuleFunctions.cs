namespace PromptGen.Scripting;

/// <summary>What the everyday functions of Scriban's modules give, worked out without Scriban. A test holds each to its original.</summary>
internal static class ModuleFunctions
{
    public static readonly Dictionary<string, Func<Arguments, object?>> Table = new()
    {
        ["string.append"] = a => a.Text(0) + a.Text(1),
        ["string.prepend"] = a => a.Text(1) + a.Text(0),
        ["string.capitalize"] = a => Capitalize(a.Text(0)),
        ["string.lstrip"] = a => a.TextOrNull(0)?.TrimStart(),
        ["string.rstrip"] = a => a.TextOrNull(0)?.TrimEnd(),
        ["string.empty"] = a => a.Text(0).Length == 0,
        ["string.whitespace"] = a => string.IsNullOrWhiteSpace(a.Text(0)),
        ["string.contains"] = a => HasBoth(a) && a.Text(0).Contains(a.Text(1)),
        ["string.starts_with"] = a => HasBoth(a) && a.Text(0).StartsWith(a.Text(1), StringComparison.InvariantCulture),
        ["string.ends_with"] = a => HasBoth(a) && a.Text(0).EndsWith(a.Text(1), StringComparison.InvariantCulture),
        ["string.replace"] = a => a.Text(0).Length == 0 ? "" : a.Text(0).Replace(a.Text(1), a.Text(2)),
        ["string.split"] = a => a.Text(0).Split([a.Text(1)], StringSplitOptions.RemoveEmptyEntries).ToList<object?>(),
        ["string.pluralize"] = a => a.TextOrNull(a.Number(0) == 1 ? 1 : 2),
        ["array.first"] = a => a.List(0).FirstOrDefault(),
        ["array.last"] = a => a.List(0).LastOrDefault(),
        ["array.reverse"] = a => Enumerable.Reverse(a.List(0)).ToList(),
        ["array.limit"] = a => a[0] is null ? null : a.List(0).Take(a.Number(1)).ToList(),
        ["array.offset"] = a => a[0] is null ? null : a.List(0).Skip(a.Number(1)).ToList(),
    };

    private static bool HasBoth(Arguments a) => a.Text(0).Length > 0 && a.Text(1).Length > 0;

    private static string Capitalize(string text) =>
        text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text.Substring(1);
}
