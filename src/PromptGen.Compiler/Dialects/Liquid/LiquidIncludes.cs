using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>The tags <c>include</c> and <c>render</c>.</summary>
internal sealed class LiquidIncludes(Tag tag, LiquidExpressions values, IncludeScope scope)
{
    private readonly TagScanner _scanner = values.Scanner;
    private readonly List<Argument> _arguments = [];

    public Node Read()
    {
        if (values.Read() is not LiteralExpression { Value: string path } name)
            throw LiquidExpressions.Unsupported(
                tag.Span,
                "An include whose name is computed",
                "Name the file in quotes."
            );

        var subject = ReadSubject(path, name.Span.Find(path));
        ReadArguments();
        var include = new IncludeNode(tag.Span, path, name.Span.Find(path), _arguments)
        {
            Scope = scope,
            ArgumentsEnd = tag.Content.Start + tag.Content.Text.TrimEnd().TrimEnd(',').Length,
        };
        return subject is null ? include : Apply(include, subject);
    }

    /// <summary><c>include</c> runs once for each item of a list, even after <c>with</c>; <c>render</c> only after <c>for</c>.</summary>
    private Node Apply(IncludeNode include, Subject subject)
    {
        var (argument, isList) = subject;
        var others = _arguments.FindAll(other => !LiquidExpressions.AreOneName(other.Name, argument.Name));
        if (scope == IncludeScope.Isolated && !isList)
            return include with { Arguments = [.. others, argument] };

        // No template can spell this name, so the other arguments still see the includer's own.
        var item = new Declaration("$" + argument.Name, tag.Span with { Length = 0 });
        var items =
            scope == IncludeScope.Isolated ? LiquidOperators.Rendered
            : isList ? LiquidOperators.IncludedFor
            : LiquidOperators.IncludedWith;
        var each = include with
        {
            Arguments = [.. others, argument with { Value = new NameExpression(item.Span, item.Name) }],
            IsRepeated = true,
        };
        var source = CallExpression.Of(argument.Value.Span, items, argument.Value);
        return new ForNode(tag.Span, LoopStyle.Named, [item], source, [each], []);
    }

    private Subject? ReadSubject(string path, Span pathSpan)
    {
        var start = _scanner.Mark;
        var isLabel = values.TakeLabel() is not null;
        _scanner.At = start;
        var isList = _scanner.Sees("for");
        if (isLabel || !(isList || _scanner.Sees("with")))
            return null;

        _scanner.ReadWord();
        var value = values.Read();
        Span? alias = _scanner.Take("as") ? values.ReadName() : null;
        var file = path.Substring(path.LastIndexOf('/') + 1);
        var stem = file.LastIndexOf('.') is > 0 and var dot ? file.Substring(0, dot) : file;
        return new Subject(new Argument(alias?.Text ?? stem, alias ?? pathSpan with { Length = 0 }, value), isList);
    }

    private void ReadArguments()
    {
        _scanner.Take(",");
        while (_scanner.Next != '\0')
        {
            var name = values.ReadName();
            _scanner.Expect(":");
            values.Names.Clear();
            var value = values.Read();
            RefuseEarlierArguments();
            _arguments.RemoveAll(earlier => LiquidExpressions.AreOneName(earlier.Name, name.Text));
            _arguments.Add(new Argument(name.Text, name, value));
            if (_scanner.Next != '\0')
                _scanner.Expect(",");
        }
    }

    // In an include Fluid lets each argument see the ones before it, where other engines do not.
    private void RefuseEarlierArguments()
    {
        var changed = _arguments.Where(one =>
            !LiquidExpressions.AreOneName((one.Value as NameExpression)?.Name, one.Name)
        );
        bool IsChanged(NameExpression used) => changed.Any(one => LiquidExpressions.AreOneName(one.Name, used.Name));
        if (scope == IncludeScope.Shared && values.Names.Find(IsChanged) is { } name)
            throw LiquidExpressions.Unsupported(
                name.Span,
                $"An argument that reads '{name.Name}' after the same include has set it",
                "Put this argument first, or assign its value before the tag."
            );
    }

    /// <summary>What follows <c>with</c> or <c>for</c>.</summary>
    private sealed record Subject(Argument Argument, bool IsList);
}
