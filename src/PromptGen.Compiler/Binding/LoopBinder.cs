using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds every kind of loop, and blocks that change the context, as loops over lists and conditions.</summary>
internal sealed class LoopBinder(BindingPass pass)
{
    private const string Reversed = "reversed";

    private static readonly string[] Options = ["offset", "limit", Reversed];
    private static readonly LoopFact[] ForFacts = (LoopFact[])Enum.GetValues(typeof(LoopFact));
    private static readonly LoopFact[] WhileFacts = [LoopFact.Index, LoopFact.First, LoopFact.Even, LoopFact.Odd];

    public List<BoundStatement> BindFor(ForNode node, Site site)
    {
        var staysAtInputs =
            node is { Style: LoopStyle.With, Source: ContextExpression own, Names.Count: 0 }
            && site.Contexts is null
            && ContextBinder.ValueAt(own.Depth, site) is null;
        if (staysAtInputs)
            return pass.Statements.BindNested(node.Body, node.Span, site);

        var source = pass.Expressions.Bind(node.Source, site.Lenient(node.Style != LoopStyle.Named));
        if (node.Style == LoopStyle.Section)
            source = Inference.Section(source, readsNames: node.Body.Descendants().Any(inner => inner is not TextNode));

        var runsOnce =
            node.Style == LoopStyle.With
            || (
                node.Style == LoopStyle.Section
                && (node.Body.Count == 0 || source.Type is not (ListType or AnyType or ErrorType))
            );
        return runsOnce ? BindWith(node, source, site) : BindLoop(node, source, site);
    }

    public BoundWhile BindWhile(WhileNode node, Site site)
    {
        var repeated = site with { Repeats = true };
        var condition = pass.Expressions.BindCondition(node.Condition, repeated);
        var loop = new Loop { IsWhile = true };
        var (body, _) = pass.Assignments.Perhaps(() =>
            pass.Statements.BindNested(
                node.Body,
                node.Span,
                repeated with
                {
                    Loops = new(loop, site.Loops),
                    IsInRepeatedInclude = false,
                }
            )
        );
        return new BoundWhile(node.Span, loop, condition, body);
    }

    public BoundExpression BindFact(LoopExpression fact, Site site)
    {
        if (site.Loops?.At(fact.Depth) is null && !site.Rules.ValuesMayBeMissing && !pass.IsLonePartial)
            return pass.Report(
                Problems.WrongType(
                    fact.Span,
                    $"'{fact.Name}' tells of a loop, and there is none around it. Move it inside one."
                )
            );

        ContextBinder.CheckOpenSections(fact.Depth, fact.Span, site);
        return FactOf(site.Loops, fact.Depth, fact, site);
    }

    private BoundExpression FactOf(Link<Loop>? loops, int depth, LoopExpression fact, Site site)
    {
        if (loops is null)
            return BoundExpression.Null;

        var own = depth == 0 ? FactOf(loops.Value, fact, site) : FactOf(loops.Outer, depth - 1, fact, site);
        if (loops.Value.OnlyIf is not { } isLoop)
            return own;

        var outer = FactOf(loops.Outer, depth, fact, site);
        return new BoundConditional(isLoop, own, outer, TypeRules.Either(own.Type, outer.Type));
    }

    private BoundExpression FactOf(Loop loop, LoopExpression fact, Site site)
    {
        if (fact.Name == site.Dialect.LoopKey)
            return KeyOf(loop);

        var known = loop.IsWhile ? WhileFacts : ForFacts;
        var names = Array.ConvertAll(known, one => one.Name());
        var index = Array.IndexOf(names, fact.Name);
        return index >= 0
            ? loop.Ask(known[index])
            : pass.Report(Problems.UnknownMember(fact.Span, "The loop", fact.Name, names));
    }

    private static BoundExpression KeyOf(Loop loop) => loop.Key ?? loop.Ask(LoopFact.Index);

    /// <summary>A filter runs before the loop counts its items, which matters only if the template asks about them.</summary>
    private static List<BoundStatement> Filtered(BoundFor loop, BoundExpression filter)
    {
        BoundIf When(IReadOnlyList<BoundStatement> body) => new(loop.Span, [new BoundBranch(filter, body)], []);
        if (!loop.Loop.Facts.Any() && loop.Else.Count == 0)
            return [loop with { Body = [When(loop.Body)] }];

        var kept = new Symbol("kept", loop.Source.Type);
        var add = new BoundAssign(
            loop.Span,
            kept,
            new BoundCall(RuntimeFunctions.Append, kept.Type, new BoundVariable(kept), new BoundVariable(loop.Item))
        );
        return
        [
            new BoundAssign(loop.Span, kept, new BoundCall(RuntimeFunctions.NewList, kept.Type)),
            loop with
            {
                Loop = new Loop(),
                Body = [When([add])],
                Else = [],
            },
            loop with
            {
                Source = new BoundVariable(kept),
            },
        ];
    }

    private List<BoundStatement> BindWith(ForNode node, BoundExpression source, Site site)
    {
        var statements = new List<BoundStatement>();
        var value = IncludeBinder.Keep("context", source, node.Span, statements);
        var scope = new Scope(site);
        if (node.Names.Count > 0)
            pass.Names.Declare(scope, node.Names[0], value);

        var isOnlyATest =
            (node.Style == LoopStyle.Section && source.Type.IsBool)
            || (node.Source is ContextExpression { Depth: 0 } && site.Contexts is not null);
        var inner = site with
        {
            Scope = scope,
            Contexts = isOnlyATest ? site.Contexts : new(new ValueContext(value), site.Contexts),
        };
        var body = pass.Statements.BindScoped(node.Body, node.Span, inner);
        var branch = new BoundBranch(site.Dialect.Opens(Inference.Tested(value), node.Style), body);
        statements.Add(new BoundIf(node.Span, [branch], pass.Statements.BindNested(node.Else, node.Span, site)));
        return statements;
    }

    private List<BoundStatement> BindLoop(ForNode node, BoundExpression source, Site site)
    {
        var iteration = Iterate(node, source, site);
        var item = new Symbol(
            node.Names.Count > 0 ? node.Names[0].Name : "item",
            ((ListType)iteration.Items.Type).Item
        );
        var isOpenSection = node.Style == LoopStyle.Section && source.Type is AnyType;
        var entry = new BoundVariable(item);
        var loop = new Loop
        {
            OnlyIf = isOpenSection ? new BoundCall(RuntimeFunctions.IsList, PromptType.Bool, source) : null,
            Key = iteration.HasKeys ? MemberBinder.Known(entry, "key") : null,
        };
        BoundExpression current = iteration.HasKeys ? MemberBinder.Known(entry, "value") : entry;

        var scoped = site with
        {
            Scope = new Scope(site, site.Dialect.LoopsHaveScope ? node.Body : null) { IsLoop = true },
        };
        DeclareNames(node, current, loop, scoped);
        var filter = node.Filter is null
            ? null
            : pass.Expressions.BindCondition(node.Filter, site with { Scope = scoped.Scope!.BeforeAssignments() });

        var context = new ValueContext(current, MayBeTrue: isOpenSection);

        // An isolated file sees the loop that repeats it, and not as the parent of its own.
        var parents = site.IsInRepeatedInclude && site.Frame.IsIsolated ? null : site.Loops;
        var inner = scoped with
        {
            Repeats = true,
            Loops = new(loop, parents),
            IsInRepeatedInclude = false,
            Contexts = node.Style == LoopStyle.Named ? site.Contexts : new(context, site.Contexts),
        };
        var (body, set) = pass.Assignments.Perhaps(() => pass.Statements.BindScoped(node.Body, node.Span, inner));
        var (otherwise, setOtherwise) = pass.Assignments.Perhaps(() =>
            pass.Statements.BindApart(node.Else, node.Span, site)
        );
        pass.Assignments.Join([set, setOtherwise]);
        var result = new BoundFor(node.Span, loop, item, iteration.Items, body, otherwise)
        {
            Options = [.. node.Options.Select(option => BindOption(option, site))],
        };
        return filter is null ? [result] : Filtered(result, filter);
    }

    // Several names take the parts of an item, unless the item is the context: then the second is its key.
    private void DeclareNames(ForNode node, BoundExpression item, Loop loop, Site site)
    {
        var unpacks = node.Style == LoopStyle.Named && node.Names.Count > 1;
        for (var i = 0; i < node.Names.Count; i++)
        {
            var value =
                unpacks ? pass.Members.BindIndex(item, new BoundLiteral(i), node.Span, node.Span, site)
                : i == 0 ? item
                : KeyOf(loop);
            pass.Names.Declare(site.Scope!, node.Names[i], value);
        }
    }

    private Iteration Iterate(ForNode node, BoundExpression source, Site site) =>
        source.Type switch
        {
            ListType => new(source),
            InferredType inferred => new(
                source with
                {
                    Type = new ListType(new InferredType(inferred.Usage.MarkAsList())),
                }
            ),
            ErrorType => new(source with { Type = new ListType(PromptType.Error) }),
            _ => site.Dialect.Iterate(source, node.Style)
                ?? new(NotAList(node.Source.Span, source) with { Type = new ListType(PromptType.Error) }),
        };

    private BoundExpression NotAList(Span at, BoundExpression source)
    {
        var advice =
            source.Type is MessagesType ? $"Print '{at.Text}' alone to place them."
            : source is BoundVariable ? $"Declare it as a list, as in '{at.Text}(str[])'."
            : "Loop over a list.";
        return pass.Report(
            Problems.WrongType(
                at,
                $"'{at.Text}' is {TypeRules.Describe(source.Type)}, which cannot be looped over. {advice}"
            )
        );
    }

    private (string Name, BoundExpression Value) BindOption(Argument option, Site site)
    {
        var name = option.Name ?? "";
        if (!Options.Contains(name))
            pass.Report(Problems.UnknownMember(option.NameSpan, "A for loop", name, Options));
        return (
            name,
            name == Reversed
                ? pass.Expressions.BindCondition(option.Value, site)
                : pass.Expressions.BindAs(option.Value, ParameterKind.Whole, site)
        );
    }
}
