using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds each syntax's loops, and Handlebars' changes of context, as one kind of loop.</summary>
internal sealed partial class Binder
{
    private static readonly string[] ForFacts =
    [
        "index",
        "first",
        "last",
        "length",
        "rindex",
        "even",
        "odd",
        "changed",
    ];
    private static readonly string[] WhileFacts = ["index", "first", "even", "odd"];

    private List<Loop> _loops = [];

    private List<BoundStatement> BindFor(ForNode node)
    {
        if (
            node is { Style: LoopStyle.With, Source: ContextExpression own, Names.Count: 0 }
            && ContextValue(own.Depth) is null
            && _frame.Contexts.Count == 0
        )
            return BindNested(node.Body, node.Span);

        var source = Leniently(() => Bind(node.Source), node.Style is not (LoopStyle.Scriban or LoopStyle.Jinja));
        if (node.Style == LoopStyle.Section && TypeRules.UsageOf(source) is { } usage)
        {
            // Only the value can say whether a section that reads names is a test, a loop or a context.
            var readsNames = node.Body.Descendants().Any(inner => inner is not TextNode);
            usage.IsOpaque |= readsNames;
            usage.IsTested = true;
            source = source with { Type = readsNames ? PromptType.Any : PromptType.Bool };
        }

        return (node.Style, source.Type) switch
        {
            (LoopStyle.With, _) or (LoopStyle.Section, not (ListType or AnyType or ErrorType)) => BindWith(
                node,
                source
            ),
            _ => BindLoop(node, source),
        };
    }

    private List<BoundStatement> BindWith(ForNode node, BoundExpression source)
    {
        var statements = new List<BoundStatement>();
        var value = Keep("context", source, node.Span, statements);
        var scope = new Scope();
        if (node.Names.Count > 0)
            scope.Values[node.Names[0]] = value;

        var body = InContext(
            node.Style == LoopStyle.Section && source.Type.IsBool ? null : new Context(value),
            scope,
            node
        );
        statements.Add(new BoundIf(node.Span, [new BoundBranch(Truth(value), body)], BindNested(node.Else, node.Span)));
        return statements;
    }

    private List<BoundStatement> InContext(Context? context, Scope scope, ForNode node)
    {
        if (context is not null)
            _frame.Contexts.Add(context);
        var body = BindScoped(scope, () => BindNested(node.Body, node.Span));
        if (context is not null)
            _frame.Contexts.RemoveAt(_frame.Contexts.Count - 1);
        return body;
    }

    private List<BoundStatement> BindLoop(ForNode node, BoundExpression source)
    {
        var isHandlebars = node.Style is LoopStyle.Each or LoopStyle.Section;
        var isDynamicSection = node.Style == LoopStyle.Section && source.Type is AnyType;
        var items = ItemsOf(node, source, out var hasKeys);
        var item = new Symbol(node.Names.Count > 0 ? node.Names[0] : "item", ((ListType)items.Type).Item);
        var loop = new Loop();
        var scope = node.Style == LoopStyle.Jinja ? Scope.For(node.Body) : new Scope();
        BoundExpression current = new BoundVariable(item);
        if (hasKeys)
        {
            loop.Key = BindMember(current, "key", node.Span, "", isSafe: true);
            current = BindMember(current, "value", node.Span, "", isSafe: true);
        }

        for (var i = 0; i < node.Names.Count; i++)
        {
            scope.Values[node.Names[i]] =
                isHandlebars && i > 0 ? loop.Key ?? Fact(loop, "index")
                : isHandlebars || node.Names.Count == 1 ? current
                : BindIndex(current, new BoundLiteral(i), node.Span, node.Span);
        }

        BoundExpression? filter = null;
        if (node.Filter is not null)
        {
            _frame.Scopes.Add(scope);
            filter = BindCondition(node.Filter);
            _frame.Scopes.Remove(scope);
        }

        _loops.Add(loop);
        var body = InContext(isHandlebars ? new Context(current, isDynamicSection) : null, scope, node);
        _loops.Remove(loop);

        var result = new BoundFor(node.Span, loop, item, items, body, BindNested(node.Else, node.Span))
        {
            Options = [.. node.Options.Select(BindOption)],
        };
        return filter is null ? [result] : Filtered(result, filter);
    }

    /// <summary>Jinja's filter runs before the loop counts its items, which matters only if the template asks about them.</summary>
    private static List<BoundStatement> Filtered(BoundFor loop, BoundExpression filter)
    {
        BoundIf When(IReadOnlyList<BoundStatement> body) => new(loop.Span, [new BoundBranch(filter, body)], []);
        if (loop.Loop.Facts.Count == 0 && loop.Else.Count == 0)
            return [loop with { Body = [When(loop.Body)] }];

        var kept = new Symbol("kept", loop.Source.Type);
        var add = new BoundAssign(
            loop.Span,
            kept,
            new BoundCall("array.add", kept.Type, new BoundVariable(kept), new BoundVariable(loop.Item))
        );
        return
        [
            new BoundAssign(loop.Span, kept, TypeRules.List([])),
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

    /// <summary>The source as a list. <paramref name="hasKeys"/> says that its items are pairs whose <c>value</c> is what the template sees.</summary>
    private BoundExpression ItemsOf(ForNode node, BoundExpression source, out bool hasKeys)
    {
        hasKeys = false;
        BoundCall Via(string function, PromptType item) => new(function, new ListType(item), source);
        switch (source.Type)
        {
            case ListType:
                return source;
            case InferredType inferred:
                return source with { Type = new ListType(new InferredType(inferred.Usage.Item)) };
            case AnyType when node.Style == LoopStyle.Section:
                return Via("_contexts", PromptType.Any);
            case AnyType or MapType or RecordType when node.Style == LoopStyle.Each:
                hasKeys = true;
                return Via(
                    "_each",
                    Entry(
                        source.Type is AnyType ? PromptType.Any : PromptType.String,
                        (source.Type as MapType)?.Value ?? PromptType.Any
                    )
                );
            case AnyType or MapType or RecordType or ScalarType { IsText: true } when node.Style == LoopStyle.Jinja:
                return Via("_py_list", source.Type is AnyType ? PromptType.Any : PromptType.String);
            case MapType map:
                return Via("_items", Entry(PromptType.String, map.Value));
            case AnyType or NullType:
                return Via("_items", PromptType.Any);
            case ErrorType:
                return source with { Type = new ListType(PromptType.Error) };
            default:
                var name = node.Source.Span.Text;
                var advice =
                    source.Type is MessagesType ? $"Print '{name}' alone to place them."
                    : source is BoundVariable ? $"Declare it as a list, as in '{name}(str[])'."
                    : "Loop over a list.";
                return Report(
                    Problems.WrongType(
                        node.Source.Span,
                        $"'{name}' is {TypeRules.Describe(source.Type)}, which cannot be looped over. {advice}"
                    )
                ) with
                {
                    Type = new ListType(PromptType.Error),
                };
        }
    }

    private static RecordType Entry(PromptType key, PromptType value) =>
        new(new RecordShape { Fields = { new Field("key", key), new Field("value", value) } });

    private (string Name, BoundExpression Value) BindOption(Argument option)
    {
        string[] known = ["offset", "limit", "reversed"];
        if (!known.Contains(option.Name))
            Report(Problems.UnknownMember(option.NameSpan, "A for loop", option.Name ?? "", known));
        return (
            option.Name ?? "",
            option.Name == "reversed" ? BindCondition(option.Value) : Expect(Bind(option.Value), 'i', option.Value.Span)
        );
    }

    private BoundWhile BindWhile(WhileNode node)
    {
        var condition = BindCondition(node.Condition);
        var loop = new Loop { IsWhile = true };
        _loops.Add(loop);
        var body = BindNested(node.Body, node.Span);
        _loops.Remove(loop);
        return new BoundWhile(node.Span, loop, condition, body);
    }

    private BoundExpression BindLoopFact(LoopExpression fact)
    {
        if (fact.Depth >= _loops.Count)
            return IsForeign || IsLonePartial
                ? BoundExpression.Null
                : Report(
                    Problems.WrongType(
                        fact.Span,
                        $"'{fact.Name}' tells of a loop, and there is none around it. Move it inside one."
                    )
                );

        var loop = _loops[_loops.Count - 1 - fact.Depth];
        var known = loop.IsWhile ? WhileFacts : ForFacts;
        return fact.Name == "key" && _frame.Syntax == "handlebars" ? loop.Key ?? Fact(loop, "index")
            : known.Contains(fact.Name) ? Fact(loop, fact.Name)
            : Report(Problems.UnknownMember(fact.Span, "The loop", fact.Name, known));
    }

    private static BoundLoopFact Fact(Loop loop, string name)
    {
        loop.Facts.Add(name);
        return new BoundLoopFact(loop, name);
    }
}
