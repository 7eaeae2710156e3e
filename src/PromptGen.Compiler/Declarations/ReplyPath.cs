using System.Text.RegularExpressions;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>The key of a reply's rule, followed through the reply's type.</summary>
/// <param name="Steps">As <see cref="ReplyRule.Path"/> has them.</param>
/// <param name="Types">The type of the values there, in each derived type that has them.</param>
internal sealed record ReplyPath(string[] Steps, List<PromptType> Types)
{
    private static readonly Regex Form = new(@"\A(?:\$|(?<step>[^.\[\]]+))(?:(?<step>\[\])|\.(?<step>[^.\[\]]+))*\z");

    /// <exception cref="ProblemException">It leads to no single values.</exception>
    public static ReplyPath Resolve(DataEntry rule, PromptType output)
    {
        var form = Form.Match(rule.Key);
        if (!form.Success)
            throw Fault(
                rule,
                $"'{rule.Key}' is not a path in the reply. Write names with dots between them, [] for every item of a list and $ for the whole reply, as in claims[].source."
            );

        var path = Of(form.Groups["step"].Captures.Cast<Capture>().Select(step => step.Value), rule, output);
        return path.Types.Exists(type => type is ListType)
            ? throw Fault(
                rule,
                $"'{rule.Key}' is a list, and a rule holds for single values. Write '{rule.Key}[]' for each of its items."
            )
            : path;
    }

    /// <param name="steps">The path.</param>
    /// <param name="rule">Where a fault is reported.</param>
    /// <param name="output">The reply's type.</param>
    public static ReplyPath Of(IEnumerable<string> steps, DataEntry rule, PromptType output) =>
        steps.Aggregate(new ReplyPath([], [output]), (outer, step) => outer.At(step, rule));

    public override string ToString() =>
        "$" + string.Concat(Steps.Select(step => step == ReplyRule.EachItem ? step : "." + step));

    private static ProblemException Fault(DataEntry rule, string message) =>
        new(Problems.WrongType(rule.KeySpan, message));

    private ReplyPath At(string step, DataEntry rule)
    {
        var (lists, isItem) = (Types.OfType<ListType>().ToList(), step == ReplyRule.EachItem);
        if (Types.Exists(type => type is ErrorType))
            return new ReplyPath([.. Steps, step], [PromptType.Error]);
        if (Types.Find(type => type is AnyType { NamedAs: not null }) is { } unseen)
            throw Fault(
                rule,
                $"The reply's rules cannot be checked, because the type '{unseen.NamedAs}' cannot be seen here. Give the tool its project, or the loader its schema in Schemas."
            );
        if (isItem && lists.Count == Types.Count)
            return new ReplyPath([.. Steps, step], lists.ConvertAll(list => list.Item));
        if (!isItem && lists.Count > 0)
            throw Fault(rule, $"{this} is a list. Write {this}[].{step} for the field of each item.");
        if (Types.Find(type => isItem ? type is not ListType : type is not RecordType) is { } other)
            throw Fault(
                rule,
                $"{this} is {(other is MapType ? "a dictionary" : TypeRules.Describe(other))}, which has no {(isItem ? "items" : "fields")} that a rule could name."
            );

        var shapes = Types
            .OfType<RecordType>()
            .SelectMany(record => record.Shape.Variants.Select(variant => variant.Shape).Prepend(record.Shape))
            .ToList();
        var name = shapes.Select(shape => shape.Find(step)?.Name).FirstOrDefault(found => found is not null)
            ?? throw new ProblemException(
                Problems.UnknownMember(
                    rule.KeySpan.Find(step),
                    Steps.Length == 0 ? "The reply" : $"The reply's {this}",
                    step,
                    [.. shapes.SelectMany(shape => shape.Fields).Select(known => known.Name).Distinct()]
                )
            );
        return new ReplyPath(
            [.. Steps, name],
            [.. shapes.SelectMany(shape => shape.Fields).Where(field => field.Name == name).Select(field => field.Type)]
        );
    }
}
