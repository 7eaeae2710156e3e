using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Follows the JSON of a call's arguments as it is bound, to write each value so that it stays in its place.</summary>
internal sealed class ArgumentsPlace
{
    private bool _isInString;
    private bool _isEscaped;

    public void Pass(string text)
    {
        foreach (var c in text)
        {
            _isInString ^= c == '"' && !_isEscaped;
            _isEscaped = c == '\\' && !_isEscaped;
        }
    }

    public BoundExpression Print(BoundExpression value, Site site)
    {
        if (_isInString)
            return new BoundCall(
                CommonFunctions.InJsonString,
                PromptType.String,
                site.Dialect.Print(Inference.Printed(value))
            );

        return value is BoundCall { Function.GivesJson: true }
            ? value
            : new BoundCall(CommonFunctions.Json, PromptType.String, Inference.TypeMatters(Inference.Printed(value)));
    }
}
