using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>Checks both ends of each entry of <c>output.rules</c>: its path in the reply, and the input that it names.</summary>
internal sealed class ReplyRulesBinder(
    PromptDocument document,
    IReadOnlyList<PromptInput> inputs,
    List<Problem> problems
)
{
    public static readonly string[] Keys =
    [
        ReplyRule.OneOfKey,
        ReplyRule.InSchemaKey,
        ReplyRule.QuotesKey,
        ReplyRule.ItemKey,
    ];

    /// <param name="output">The reply's type.</param>
    /// <param name="contract">For an override, which has the compiled prompt's rules.</param>
    public List<BoundReplyRule> Bind(PromptType? output, OverrideContract? contract)
    {
        var own = document.ReplyRules is { Value.IsNull: false } block
            ? problems.Try(() => ReadAll(block, output)) ?? []
            : [];
        if (own.Count > 0 && document.Path.Role == FileRole.Partial)
            problems.Add(
                new Problem(
                    Rule.NoEffect,
                    document.ReplyRules!.KeySpan,
                    "A partial has no reply of its own, so these rules have no effect. Move them to the prompt."
                )
            );
        if (contract is null)
            return own;

        var compiled = contract.ReplyRules.Select(rule => rule.Write().ToString()).ToList();
        foreach (var rule in own.Where(rule => !compiled.Contains(rule.Rule.Write().ToString())))
            problems.Add(
                Problems.WrongType(
                    rule.Span,
                    "The rules of the reply are part of the compiled prompt, and an override cannot change them. Remove them."
                )
            );

        return [.. contract.ReplyRules.Select(rule => new BoundReplyRule(rule, document.File.Start))];
    }

    private static ProblemException Fault(Span at, string message) => new(Problems.FrontMatter(at, message));

    private static ProblemException Misfit(Span at, string message) => new(Problems.WrongType(at, message));

    private static bool MayBeEqual(PromptType reply, PromptType given) =>
        (reply, given) switch
        {
            (EnumType one, EnumType other) => one.Shape.Values.Any(value =>
                other.Shape.Values.Any(known => LooseName.Same(known.Text, value.Text))
            ),
            _ => given.IsUnchecked
                || (reply.IsText && given.IsText)
                || (reply.IsNumber && given.IsNumber)
                || (reply.IsDate && given.IsDate),
        };

    private static void CheckChoices(DataEntry entry, ReplyPath path, Source source)
    {
        if (!source.IsSeveral)
            throw Misfit(
                source.At,
                $"'one_of' takes its choices from a list, and '{source.Part}' is one value. Declare it as a list, as in '{source.Part.Input}(str[])'."
            );
        if (source.Type is RecordType { Shape.Fields: [var first, ..] })
            throw Misfit(
                source.At,
                $"The items of '{source.Part}' are objects. Name the member that tells them apart, as in '{source.Part}.{first.Name}'."
            );

        foreach (var type in path.Types.Where(type => type is not ErrorType))
        {
            if (type is EnumType { Shape.IsFlags: true } || !(type.IsText || type.IsNumber || type.IsDate))
                throw Misfit(
                    entry.KeySpan,
                    $"'one_of' holds for a text, a number or a date, and {path} is {TypeRules.Describe(type)}. Name one of its fields, or change its type."
                );
            if (!MayBeEqual(type, source.Type))
                throw Misfit(
                    source.At,
                    $"{path} is {TypeRules.Describe(type)} and each of '{source.Part}' is {TypeRules.Describe(source.Type)}, which are never equal. Make the reply's field {source.Type.Display}."
                );
        }
    }

    private static void CheckQuotation(DataEntry entry, ReplyPath path, Source source)
    {
        if (path.Types.Find(type => type is not ErrorType && !RulesChecker.IsText(type)) is { } other)
            throw Misfit(
                entry.KeySpan,
                $"A quotation is text, and {path} is {TypeRules.Describe(other)}. Name one of its fields, or make it a string."
            );
        if (source.Type.IsUnchecked || source.Type.IsText || source.Type is MessagesType)
            return;

        var member = (source.Type as RecordType)?.Shape.Fields.FindLast(field => field.Type.IsText)?.Name;
        throw Misfit(
            source.At,
            $"Only text can be quoted, and '{source.Part}' holds {TypeRules.Describe(source.Type)}. {(member is null ? "Name a text." : $"Name a member, as in '{source.Part}.{member}'.")}"
        );
    }

    private static void CheckItem(BoundReplyRule bound, List<BoundReplyRule> all)
    {
        var rule = bound.Rule;
        if (rule.SiblingAmong(all.Select(one => one.Rule))?.OneOf is not { } ids)
            throw Fault(
                bound.Span,
                $"'item: {rule.Item}' needs a rule 'one_of' on the field '{rule.Item}', which says what that field names."
            );

        var isSameList =
            ids.Input == rule.Quotes!.Input
            && (ids.Owner.Length == 0 || rule.Quotes.Path.StartsWith(ids.Owner + ".", StringComparison.Ordinal));
        if (!isSameList)
            throw Misfit(
                bound.Span,
                $"'{rule.Item}' names an item of '{ids}', and this quotes '{rule.Quotes}'. Both must come from the same list."
            );
    }

    private List<BoundReplyRule> ReadAll(DataEntry block, PromptType? output)
    {
        if (output is null)
            throw Fault(
                block.KeySpan,
                "These rules are about a typed reply, and the prompt has none. Add 'schema' beside them."
            );
        if (block.Value is not DataMap)
            throw Fault(
                block.Value.Span,
                "'rules' must map paths in the reply to their rules, as in 'topic: { one_of: topics }'."
            );

        var before = problems.Count;
        var rules = block
            .Value.Entries.Select(entry => problems.Try(() => Read(entry, output)))
            .OfType<BoundReplyRule>()
            .ToList();
        if (
            rules.GroupBy(rule => string.Join("/", rule.Rule.Path)).FirstOrDefault(same => same.Skip(1).Any()) is
            { } twice
        )
            throw Fault(twice.Last().Span, "An earlier key is the same path. Join their rules.");

        // A rule may rest on one that could not be read.
        if (problems.Count > before)
            return [];

        foreach (var rule in rules.Where(one => one.Rule.Item is not null))
            problems.Try(() => CheckItem(rule, rules));

        return rules;
    }

    private BoundReplyRule Read(DataEntry entry, PromptType output)
    {
        if (entry.Value.Entries.FirstOrDefault(key => !Keys.Contains(key.Key)) is { } stray)
            throw new ProblemException(Problems.UnknownKey(stray.KeySpan, stray.Key, "a reply's rules", Keys));

        var path = ReplyPath.Resolve(entry, output);
        var (choices, quoted) = (SourceOf(entry, ReplyRule.OneOfKey), SourceOf(entry, ReplyRule.QuotesKey));
        if (choices is null && quoted is null)
            throw Fault(
                entry.KeySpan,
                $"The rules of '{entry.Key}' need 'one_of' or 'quotes', as in {{ one_of: topics }}."
            );
        if (choices is not null)
            CheckChoices(entry, path, choices);
        if (quoted is not null)
            CheckQuotation(entry, path, quoted);

        var flag = Beside(entry, ReplyRule.InSchemaKey, ReplyRule.OneOfKey);
        if (flag is not (null or DataScalar { Kind: ScalarKind.Bool }))
            throw Misfit(flag.Span, $"'in_schema' must be true or false, and is {flag.Describe()}.");

        var rule = new ReplyRule(
            path.Steps,
            choices?.Part,
            choices is not null && flag?.IsTrue != false,
            quoted?.Part,
            Item: null
        );
        return new BoundReplyRule(rule with { Item = SiblingOf(entry, rule, output) }, entry.KeySpan);
    }

    /// <summary>The value of a key that means something only beside another.</summary>
    private static DataNode? Beside(DataEntry entry, string key, string needed) =>
        entry.Value.Entry(key) is { } given && entry.Value[needed] is null
            ? throw Fault(given.KeySpan, $"'{key}' goes with '{needed}', which this rule does not have. Remove it.")
            : entry.Value[key];

    private static string? SiblingOf(DataEntry entry, ReplyRule rule, PromptType output)
    {
        if (Beside(entry, ReplyRule.ItemKey, ReplyRule.QuotesKey) is not { } item)
            return null;
        if (item.Text is null || rule.FieldPath.Length == 0)
            throw Fault(
                item.Span,
                "'item' names the field beside the quotation that says where it is from, as in 'item: source'."
            );

        return ReplyPath
            .Of(
                rule.FieldPath.Take(rule.FieldPath.Length - 1).Append(item.Text),
                new DataEntry(item.Text, item.Span, item),
                output
            )
            .Steps.Last();
    }

    private Source? SourceOf(DataEntry entry, string key)
    {
        if (entry.Value[key] is not { } written)
            return null;

        var text = written.Text
            ?? throw Fault(
                written.Span,
                $"'{key}' names an input, as in '{key}: docs.id', and is {written.Describe()}. For fixed values, use an enum in the schema."
            );
        var name = MemberPath.InputOf(text);
        var input = inputs.FirstOrDefault(known => known.Name == name || known.Name == "@" + name)
            ?? throw new ProblemException(
                Problems.Undeclared(written.Span.Find(name), name, inputs.Select(known => known.Name.TrimStart('@')))
            );
        var member = MemberPath.Resolve(text, written.Span, input.Type);
        return new Source(new InputPart(input.Name, member.Path), member.Type, member.IsSeveral, written.Span);
    }

    private sealed record Source(InputPart Part, PromptType Type, bool IsSeveral, Span At);
}
