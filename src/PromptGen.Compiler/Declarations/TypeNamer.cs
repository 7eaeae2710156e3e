using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>Gives inputs, and the records and enums to generate, their C# names.</summary>
/// <param name="folders">The namespace below the root one.</param>
/// <param name="owner">The name that the types' names start with.</param>
/// <param name="problems">Takes clashes.</param>
internal sealed class TypeNamer(IReadOnlyList<string> folders, string owner, List<Problem> problems)
{
    private readonly HashSet<string> _taken = [owner + "Prompt", owner + "Prompts"];
    private readonly List<PromptType> _generated = [];

    public IReadOnlyList<PromptType> Generated => _generated;

    /// <returns>The inputs in the same order, each with its parameter and property.</returns>
    public IReadOnlyList<PromptInput> NameInputs(IReadOnlyList<PromptInput> inputs, PromptType? output)
    {
        var named = new Dictionary<Symbol, PromptInput>();
        var parameters = new Dictionary<string, PromptInput>();
        var taken = new HashSet<string>();
        var properties = new HashSet<string>();
        foreach (var input in inputs.OrderBy(input => input.IsSpecial))
        {
            var special = SpecialInput.Find(input.Name);
            var name =
                special is null ? input.Name
                : taken.Contains(special.Parameter) ? special.OtherParameter
                : special.Parameter;
            var wanted = Names.Camel(name);
            if (parameters.TryGetValue(wanted, out var first))
                problems.Add(
                    Problems.NameClash(input.Span, $"the input '{first.Name}'", $"the input '{input.Name}'", wanted)
                );

            parameters[wanted] = input;
            var property = Names.Pascal(name);
            var isReserved = ReservedNames.IsTakenInPrompt(property, output) || property == owner + "Prompt";
            named[input.Symbol] = input with
            {
                Parameter = Names.Unique(wanted, taken),
                Property = Names.Unique(isReserved ? property + "Input" : property, properties),
            };
            Name(input.Type, owner + property.TrimStart('_'));
        }

        return [.. inputs.Select(input => named[input.Symbol])];
    }

    public void Name(PromptType type, string name)
    {
        var shape = type.OwnShape;
        if (type is ListType list)
            Name(list.Item, name + "Item");
        else if (type is MapType map)
            Name(map.Value, name + "Value");
        if (shape is not { ClrName: null, Name: null })
            return;

        shape.Namespace = folders;
        shape.Name = Names.Unique(
            _taken.Contains(name) ? name + "Input"
                : name.Length > 200 ? name.Substring(0, 200)
                : name,
            _taken
        );
        _generated.Add(type);

        var members = new Dictionary<string, Field>();
        var taken = new HashSet<string>();
        foreach (var member in (shape as RecordShape)?.Fields ?? [])
        {
            var property = Names.Pascal(member.Name);
            if (members.TryGetValue(Names.Camel(property), out var first) && member.Span.File is not null)
                problems.Add(
                    Problems.NameClash(member.Span, $"the field '{first.Name}'", $"the field '{member.Name}'", property)
                );

            members[Names.Camel(property)] = member;
            member.Property = Names.Unique(
                ReservedNames.IsTakenInRecord(property) || property == shape.Name ? property + "Value" : property,
                taken
            );
            Name(member.Type, shape.Name + property.TrimStart('_'));
        }
    }
}
