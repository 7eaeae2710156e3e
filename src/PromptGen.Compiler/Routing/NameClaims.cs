using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Routing;

internal enum NameKind
{
    Type,
    Member,
}

/// <summary>A C# name, with dots from the library's namespace, and what needs it.</summary>
/// <param name="Kind">Types and members do not clash with each other.</param>
/// <param name="Name">The name.</param>
/// <param name="Owner">What needs it, as a message says it.</param>
/// <param name="IsShared">Whether it is a folder's, which files that are added later need too.</param>
internal sealed record NameClaim(NameKind Kind, string Name, string Owner, bool IsShared = false);

/// <summary>The C# names that are taken. Those of the current round can be given back.</summary>
internal sealed class NameClaims
{
    private readonly Dictionary<(NameKind, string), string> _owners = [];
    private readonly HashSet<(NameKind, string)> _ofRound = [];

    /// <summary>Sets a name aside for good, unless it is taken.</summary>
    public void Reserve(NameClaim claim)
    {
        if (!_owners.ContainsKey((claim.Kind, claim.Name)))
            _owners[(claim.Kind, claim.Name)] = claim.Owner;
    }

    /// <summary>Takes all of the names, or none of them and says why.</summary>
    public Problem? Take(IEnumerable<NameClaim> claims, Span at)
    {
        var taken = new List<(NameKind, string)>();
        foreach (var claim in claims)
        {
            var key = (claim.Kind, claim.Name);
            if (!_owners.TryGetValue(key, out var first))
            {
                _owners[key] = claim.Owner;
                _ofRound.Add(key);
                taken.Add(key);
            }
            else if (first != claim.Owner || !(claim.IsShared || _ofRound.Contains(key)))
            {
                Release(taken);
                return Problems.NameClash(at, first, claim.Owner, claim.Name);
            }
        }

        return null;
    }

    public void KeepRound() => _ofRound.Clear();

    public void UndoRound() => Release([.. _ofRound]);

    private void Release(List<(NameKind, string)> keys)
    {
        foreach (var key in keys)
        {
            _owners.Remove(key);
            _ofRound.Remove(key);
        }
    }
}
