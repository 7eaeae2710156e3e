namespace PromptGen.Compiler.Types;

/// <summary>How a template uses a value whose type is not declared.</summary>
internal sealed class Usage
{
    private readonly List<(string Name, Usage Usage)> _members = [];
    private readonly Dictionary<string, Usage> _byName = [];
    private Usage? _item;

    public bool IsPrinted { get; set; }

    public bool IsTested { get; set; }

    /// <summary>It has a fallback, or is compared with null.</summary>
    public bool MayBeAbsent { get; set; }

    public bool IsSized { get; set; }

    /// <summary>It is used in a way that fits many types, such as being printed as JSON.</summary>
    public bool IsOpaque { get; set; }

    /// <summary>A type that its use demands.</summary>
    public PromptType? Demanded { get; set; }

    /// <summary>What to take when its use says no more than that it is printed.</summary>
    public PromptType? Fallback { get; init; }

    public Usage Item => _item ??= new Usage();

    public Usage Member(string name)
    {
        if (!_byName.TryGetValue(name, out var usage))
            _members.Add((name, _byName[name] = usage = new Usage()));
        return usage;
    }

    /// <param name="allOptional">Whether every member may be absent, as in other tools' formats.</param>
    /// <param name="depth">How many records and lists enclose it.</param>
    public PromptType ToType(bool allOptional, int depth = 0)
    {
        var type = depth > Text.Limits.Nesting ? PromptType.Any : Choose(allOptional, depth);
        var isOptional = allOptional || MayBeAbsent || (IsTested && type is not ListType && !type.IsBool);
        return type with { IsNullable = type.IsNullable || isOptional };
    }

    private PromptType Choose(bool allOptional, int depth)
    {
        if (Demanded is not (null or ScalarType))
            return Demanded;

        var onlySize =
            _members.Count > 0
            && _members.TrueForAll(member => member.Name == "size" || (allOptional && member.Name == "length"));
        var hasMembers = _members.Count > 0 && !onlySize;
        if (hasMembers && (_item is not null || IsOpaque || IsPrinted))
            return PromptType.Any;
        if (_item is not null)
            return new ListType(
                IsOpaque && _item._members.Count > 0
                    ? PromptType.Any
                    : _item.ToType(allOptional, depth + 1) with
                    {
                        IsNullable = false,
                    }
            );
        if (hasMembers)
        {
            var shape = new RecordShape();
            shape.Fields.AddRange(
                _members.Select(member => new Field(member.Name, member.Usage.ToType(allOptional, depth + 1)))
            );
            return new RecordType(shape);
        }

        return Fallback
            ?? Demanded
            ?? (
                IsOpaque ? PromptType.Any
                : IsPrinted ? PromptType.String
                : IsSized || onlySize ? new ListType(PromptType.String)
                : IsTested && !MayBeAbsent ? PromptType.Bool
                : PromptType.String
            );
    }
}
