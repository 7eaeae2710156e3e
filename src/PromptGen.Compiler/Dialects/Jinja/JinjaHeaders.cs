using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Dialects;

/// <summary>What stands after the keyword in a <c>for</c> or a <c>set</c> tag.</summary>
internal sealed class JinjaHeaders(TagScanner scanner, bool inLoop)
{
    private readonly JinjaExpressions _expressions = new(scanner, inLoop);

    public (List<Declaration> Names, Expression Source, Expression? Filter) ReadLoop()
    {
        scanner.Expect("for");
        var inBrackets = scanner.Take("(");
        var names = new List<Declaration> { Declaration.Of(scanner.ReadWord()) };
        while (scanner.Take(","))
            names.Add(Declaration.Of(scanner.ReadWord()));

        if (inBrackets)
            scanner.Expect(")");

        scanner.Expect("in");
        var source = _expressions.ReadLoopSource();
        var filter = scanner.Take("if") ? _expressions.Read() : null;
        if (scanner.Sees("recursive"))
            throw new ProblemException(
                Problems.Unsupported(scanner.ReadWord(), "A recursive loop", "Flatten the data in C#.")
            );

        _expressions.ExpectEnd();
        return (names, source, filter);
    }

    /// <summary>The value is null where a block follows.</summary>
    public (Declaration Name, Expression? Value) ReadAssignment()
    {
        scanner.Expect("set");
        var name = scanner.ReadWord();
        if (scanner.Next is '.' or ',' or '|')
            throw new ProblemException(
                Problems.Unsupported(
                    name,
                    "Setting a member, several names or a filtered block",
                    "Set one plain variable at a time."
                )
            );

        if (scanner.Next != '\0')
            scanner.Expect("=");

        return (Declaration.Of(name), scanner.Next == '\0' ? null : _expressions.ReadToEnd());
    }
}
