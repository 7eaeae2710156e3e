using System.Text.RegularExpressions;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>A value and the filters that it goes through.</summary>
internal sealed class LiquidPipeline(LiquidExpressions values)
{
    private static readonly Regex DateCode = new(@"%[-_0^]?(?:(?<known>:z|[YCymdejHkIlMSsuwaAbhBpPLzcDxFRTXrnt%])|.?)");

    private readonly TagScanner _scanner = values.Scanner;

    public Expression Read()
    {
        var start = _scanner.Mark;
        var value = values.Read();

        // Fluid takes it, and then prints the left operand where one would expect true or false.
        if (LiquidConditions.SeesOperator(_scanner))
            throw LiquidExpressions.Unsupported(
                value.Span,
                "A condition outside 'if' and 'unless'",
                "Test it with 'if', and print or assign the result there."
            );

        for (var steps = 1; _scanner.Take("|"); steps++)
        {
            LiquidExpressions.CheckChain(steps, value.Span);
            var name = values.ReadName();
            List<Argument> arguments = [Argument.Positional(value), .. _scanner.Take(":") ? ReadArguments() : []];
            Check(name, arguments);
            value = new CallExpression(_scanner.Since(start), name.Text, name, arguments);
        }

        _scanner.ExpectEnd();
        return value;
    }

    /// <summary>Refuses the literal arguments that Fluid would not read as they are written.</summary>
    private static void Check(Span name, List<Argument> arguments)
    {
        if (LiquidFilters.Catalog.Find(name.Text) is not { } filter)
            return;

        if (arguments.Find(argument => argument.Name is not (null or LiquidFilters.AllowFalse)) is { } named)
            throw LiquidExpressions.Unsupported(named.NameSpan, "A filter's argument by name", "Give it by position.");

        if (arguments is not [_, { Value: LiteralExpression { Value: string text } literal }, ..])
            return;

        if (
            filter.Parameters is [_, { Kind: var kind }, ..]
            && kind == ParameterKind.MemberName
            && text.IndexOfAny(['.', ',']) >= 0
        )
            throw LiquidExpressions.Unsupported(
                literal.Span,
                $"A path as the member that '{filter.Name}' reads",
                "Name one member, or use a loop."
            );

        if (filter == LiquidFilters.Date && UnknownDateCode(text) is { } code)
            throw LiquidExpressions.Unsupported(
                literal.Span.Find(code),
                $"The date code '{code}'",
                "Write '%%' for a percent sign, or format the date in C#."
            );
    }

    private static string? UnknownDateCode(string pattern) =>
        DateCode.Matches(pattern).Cast<Match>().FirstOrDefault(code => !code.Groups["known"].Success)?.Value;

    private List<Argument> ReadArguments()
    {
        var arguments = new List<Argument>();
        do
        {
            var label = values.TakeLabel();
            var value = values.Read();
            arguments.Add(label is { } name ? new Argument(name.Text, name, value) : Argument.Positional(value));
        } while (_scanner.Take(","));

        return arguments;
    }
}
