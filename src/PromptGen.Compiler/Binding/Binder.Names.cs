using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Finds what a name means: a local, an include's argument, a name of the includer, or an input.</summary>
internal sealed partial class Binder
{
    private const string OutputSchemaName = "output_schema";

    /// <summary>A partial checked on its own may lean on loops and names that only its includers have.</summary>
    private bool IsLonePartial => unit.Root.Document.Path.Role == FileRole.Partial;

    private BoundExpression Lookup(string name, Span at) =>
        Lookup(name, at, _frame, _frame.Scopes.Count, null) ?? Undeclared(name, at);

    private BoundExpression? Lookup(string name, Span at, Frame frame, int scopes, InputDeclaration? inherited)
    {
        for (var i = scopes - 1; i >= 0; i--)
        {
            var scope = frame.Scopes[i];
            if (scope.Values.TryGetValue(name, out var value))
                return value is BoundVariable variable ? new BoundVariable(variable.Symbol) : value;
            if (scope.Assigned.Contains(name))
                return Lookup(name, at, frame, i, inherited) is { } first
                    ? new BoundVariable(Introduce(scope, name, at, first))
                    : null;
        }

        if (frame.Caller is not null)
            return name[0] == '@' ? Lookup(name, at, RootFrame, 0, null) : LookupInInclude(name, at, frame, inherited);
        if (name == OutputSchemaName && outputSchema is not null && inputs.Find(name) is null)
            return new BoundLiteral(outputSchema);
        if (
            name[0] != '@'
            && inputs.Find(name) is null
            && inputs.Find(PromptDocument.WholeInput)
                is { IsUndeclared: false, Type: RecordType or AnyType or MapType or ErrorType } whole
        )
            return MemberOfWhole(whole, name, at);
        if (name[0] == '$' || inputs.Use(name, at, inherited) is not { } input)
            return null;

        if (at.File == unit.Root.File)
            InputUses.Add((name, at));
        return new BoundVariable(input.Symbol);
    }

    /// <summary>Where the input schema is a named type, the template's names are that type's members.</summary>
    private BoundExpression MemberOfWhole(PromptInput whole, string name, Span at)
    {
        whole.IsUsed = true;
        var member = BindMember(new BoundVariable(whole.Symbol), name, at, "input", isSafe: false);
        return DeclarationIn(unit.Root, name)?.Default is { } given
            ? new BoundBinary("??", member, TypeRules.Literal(given), member.Type)
            : member;
    }

    private Frame RootFrame => Chain().Last();

    private IEnumerable<Frame> Chain()
    {
        for (var frame = _frame; frame is not null; frame = frame.Caller)
            yield return frame;
    }

    private BoundExpression Undeclared(string name, Span at)
    {
        var visible = Chain()
            .SelectMany(frame => frame.Scopes.SelectMany(scope => scope.Values.Keys).Concat(frame.Arguments.Keys))
            .Concat(inputs.Names);
        if (name == OutputSchemaName)
            return Report(
                new Problem(
                    Rule.Undeclared,
                    at,
                    "'output_schema' prints the reply's JSON Schema, and this prompt has none. Add 'output: schema:' to the front matter."
                )
            );
        if (
            at
                .File.Between(at.File.LineStart(at.Start), at.Start)
                .Text.TrimEnd()
                .EndsWith("${{", StringComparison.Ordinal)
        )
            return Report(
                new Problem(
                    Rule.Undeclared,
                    at,
                    $"'{name}' is not an input of this prompt. {ScribanParser.LiteralAdvice}"
                )
                {
                    Subject = name,
                }
            );
        if (_frame.Use is not { } use)
            return Report(Problems.Undeclared(at, name, visible));

        return DeclaresInputs(_frame.File) && DeclarationIn(_frame.File, name) is null
            ? Report(Problems.Undeclared(at, name, _frame.File.Document.Inputs.Select(input => input.Name)))
            : Report(Problems.NotPassed(use.Node.PathSpan, use.Node.Path, name, visible));
    }

    /// <summary>Whether a name means something already, so that using it infers no new input.</summary>
    private bool IsKnown(string name) =>
        Chain()
            .Any(frame =>
                frame.Arguments.ContainsKey(name) || frame.Scopes.Exists(scope => scope.Values.ContainsKey(name))
            ) || inputs.Find(name) is { IsUsed: true } or { Declaration: null or { IsPlain: false } };

    private static Symbol Introduce(Scope scope, string name, Span at, BoundExpression first)
    {
        var symbol = new Symbol(name, first.Type);
        scope.Values[name] = new BoundVariable(symbol);
        scope.Prologue.Add(new BoundAssign(at, symbol, first));
        return symbol;
    }

    /// <summary>The variable that an assignment sets. It starts as a copy of any input of that name, so inputs and includers stay unchanged.</summary>
    private Symbol Assignable(string name, Span at, PromptType type)
    {
        var index = _frame.Scopes.FindLastIndex(scope =>
            scope.Values.ContainsKey(name) || scope.Assigned.Contains(name)
        );
        var scope = _frame.Scopes[Math.Max(0, index)];
        var symbol = !scope.Values.TryGetValue(name, out var current)
            ? Introduce(
                scope,
                name,
                at,
                (IsKnown(name) ? Lookup(name, at.Find(name), _frame, Math.Max(0, index), null) : null)
                    ?? BoundExpression.Null
            )
            : (current as BoundVariable)?.Symbol ?? Introduce(scope, name, at, current);
        symbol.Type = TypeRules.Either(symbol.Type, type);
        return symbol;
    }

    private void CheckLookalike(LookalikeNode text)
    {
        var name = text.Name;
        var isKey = _frame.File.Document.Inputs.Exists(input =>
            input.Name == name
            && !(input.IsPlain && (name is "description" or "version" || SettingsReader.IsSetting(name)))
        );
        var isDoubledName = _frame.Syntax == "braces" && !text.Span.Text.Contains(' ');
        if (!isKey && !IsKnown(name) && !isDoubledName)
            return;

        // Counting it as used leaves one error, with no warning beside it and no parameter lost.
        _ = Lookup(name, text.Span.Find(name), _frame, _frame.Scopes.Count, null);
        Report(
            _frame.Syntax == "braces"
                ? Problems.OtherSyntax(
                    text.Span,
                    "braces",
                    $"{{{name}}}",
                    isDoubledName ? $"{{\\{{{name}}}}}" : "syntax: plain"
                )
                : Problems.OtherSyntax(text.Span, "Scriban", $"{{{{ {name} }}}}", $"{{{{ \"{{{name}}}\" }}}}")
        );
    }

    /// <summary>A Handlebars context as a value, or null for the prompt's inputs as a whole.</summary>
    private BoundExpression? ContextValue(int depth)
    {
        if (depth == ContextExpression.Root)
            return null;

        var index = _frame.Contexts.Count - 1 - depth;
        return index >= 0 ? _frame.Contexts[index].Value
            : index == -1 ? _frame.BaseContext
            : BoundExpression.Null;
    }

    private BoundExpression BindContext(ContextExpression context)
    {
        if (ContextValue(context.Depth) is { } value)
            return value;
        if (inputs.Find(PromptDocument.WholeInput) is not null || !inputs.DeclaresInputs)
            return Lookup(PromptDocument.WholeInput, context.Span);

        var all = inputs
            .All.Where(input => !input.IsSpecial && (input.IsUsed || input.Declaration is not { IsPlain: true }))
            .ToList();
        all.ForEach(input => input.IsUsed = true);
        return TypeRules.Record(
            all.Select(input => (input.Name, (BoundExpression)new BoundVariable(input.Symbol))),
            omitsNulls: true
        );
    }

    private BoundExpression BindContextMember(MemberExpression member, int depth)
    {
        if (depth == ContextExpression.Root)
            return Lookup(member.Name, member.NameSpan, RootFrame, 0, null) ?? Undeclared(member.Name, member.NameSpan);

        var index = _frame.Contexts.Count - 1 - depth;
        if (index < 0)
            return index == -1 ? Lookup(member.Name, member.NameSpan) : BoundExpression.Null;

        // Mustache, unlike Handlebars, looks outward for a name that the context lacks.
        var context = _frame.Contexts[index];
        var looksOutward = _frame.File.Document.Format == FileFormat.Prompty;
        var lacks = context.Value.Type is RecordType record
            ? record.Shape.Find(member.Name) is null
            : !context.Value.Type.IsUnchecked;
        if (
            looksOutward
            && (lacks || (context.Value.Type is InferredType && inputs.Find(member.Name) is { IsUndeclared: false }))
        )
            return BindContextMember(member, depth + 1);

        var own = BindMember(context.Value, member.Name, member.NameSpan, "this", isSafe: true);
        if (looksOutward && context.Value.Type is AnyType && IsKnown(member.Name))
            return new BoundBinary("??", own, BindContextMember(member, depth + 1), PromptType.Any);
        if (!context.MayBeTrue || (inputs.DeclaresInputs && index == 0 && !IsKnown(member.Name)))
            return own;

        var outer = BindContextMember(member, depth + 1);
        TypeRules.UsageOf(outer)?.IsOpaque = true;
        return new BoundConditional(
            new BoundCall("_same", PromptType.Bool, context.Value, new BoundLiteral(true)),
            outer,
            own,
            PromptType.Any
        );
    }
}
