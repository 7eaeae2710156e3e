namespace PromptGen.Catalog;

/// <summary>A <c>[param]</c> folder of a route.</summary>
/// <param name="Name">The name in its brackets.</param>
/// <param name="Values">The folders that some file serves.</param>
/// <param name="IsRequired">Whether no default stands in for it.</param>
internal sealed record RouteValue(string Name, IReadOnlyList<string> Values, bool IsRequired);
