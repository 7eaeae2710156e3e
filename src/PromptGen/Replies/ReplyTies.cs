using PromptGen.Descriptors;
using PromptGen.Schemas;
using PromptGen.Values;

namespace PromptGen.Replies;

/// <summary>Makes the schema of one call from a file's <c>output.rules</c> and that call's inputs.</summary>
/// <param name="file">The schema that all calls share.</param>
/// <param name="inputs">The prompt's inputs.</param>
/// <param name="values">Their template values, after any budget.</param>
internal sealed class ReplyTies(OutputSchema file, InputDescriptor[] inputs, object?[] values)
{
    private readonly ReplyRule[] _rules = file.Descriptor.Rules;

    public OutputSchema Tie()
    {
        var (root, sent) = (file.Root, new SentChoices(file.Descriptor));
        InputPart? unfilled = null;
        foreach (var rule in _rules)
        {
            if (rule.Quotes is { } quoted)
                root = root.With(rule.Item is null ? rule.Path : rule.FieldPath, QuotesOf(rule, quoted));
            if (rule.OneOf is not { } source)
                continue;

            var (type, isNeeded) = TypeAt(rule.Path);
            var choices = new CallChoices(
                source.ToString(),
                ValueMembers.AllAt(ValueOf(source), source.Path),
                IsEscaped(source),
                type
            );
            root = root.With(rule.Path, choices);
            unfilled ??= isNeeded && choices.Keys.Length == 0 ? source : null;
            if (rule.IsInSchema)
                sent.Add(rule.Path, choices.Keys, isText: type.Kind == SchemaKind.Text);
        }

        return new OutputSchema(file.Descriptor with { Sent = sent.ToElement() }) { Root = root, Unfilled = unfilled };
    }

    private int IndexOf(InputPart part) => Array.FindIndex(inputs, input => input.Name == part.Input);

    private object? ValueOf(InputPart part) => values[IndexOf(part)];

    private bool IsEscaped(InputPart part) =>
        inputs[IndexOf(part)].Rules is { } rules && rules.Members.Prepend(rules).Any(one => one.IsUntrusted);

    /// <summary>The type at a path, and whether every reply has a value there.</summary>
    private (Schema Type, bool IsNeeded) TypeAt(string[] path)
    {
        var (type, isNeeded) = (file.Root, true);
        foreach (var step in path)
        {
            var owner = type.Target;
            type = step == ReplyRule.EachItem ? owner.Item : owner.Member(step)!;
            isNeeded &=
                !type.AllowsNull
                && Array.Exists(owner.Fields, one => one.Name == step && (one.IsRequired || one.HasDefault));
        }

        return (type.Target, isNeeded);
    }

    private CallQuotes QuotesOf(ReplyRule rule, InputPart quoted)
    {
        var ids = rule.Item is null ? null : rule.SiblingAmong(_rules)!.OneOf;
        var (owner, isEscaped) = (ids?.Owner ?? "", IsEscaped(quoted));
        var texts =
            from item in ValueMembers.AllAt(ValueOf(quoted), owner)
            from text in ValueMembers.AllAt(item, quoted.Below(owner))
            let quotable = new Quotable(ValuePrinter.Print(text), isEscaped)
            from id in ids is null ? [""] : ValueMembers.AllAt(item, ids.Below(owner))
            select (Id: CallChoices.KeyOf(id), Text: quotable);
        return new CallQuotes(
            quoted.ToString(),
            texts.ToLookup(one => one.Id, one => one.Text, IdComparer(rule)),
            rule.Item
        );
    }

    // An id that is read as a Guid or an enum has lost the input's spelling.
    private IEqualityComparer<string> IdComparer(ReplyRule rule) =>
        rule.Item is not null
        && TypeAt(rule.SiblingAmong(_rules)!.Path).Type is not { ExactType: null, Choices.Length: 0 }
            ? StringComparer.OrdinalIgnoreCase
            : StringComparer.Ordinal;
}
