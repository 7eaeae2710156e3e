using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes calls of template functions as C#, by each function's <see cref="DirectForm"/>.</summary>
internal sealed class DirectCalls(DirectExpressions expressions, Converters converters)
{
    public Code Of(BoundCall call) =>
        call.Function.Direct switch
        {
            DirectForm.Method method => DirectExpressions.String(
                $"{CodeStyle.Services}{method.Name}({string.Join(", ", call.Arguments.Zip(call.Function.Parameters, Argument))})"
            ),
            DirectForm.ByName form => Typed(form, call),
            DirectForm.ListAsItIs when expressions.Of(call.Arguments[0]) is { Type: ListType, MayBeNull: false } list =>
                list,
            DirectForm.TextMethod method => OnText(expressions.Of(call.Arguments[0]), method.Name),
            DirectForm.Size size => Size(expressions.Of(call.Arguments[0]), size),
            DirectForm.Default => Default(expressions.Of(call.Arguments[0]), expressions.Of(call.Arguments[1])),
            _ => throw new NeedsScribanException(call.Function.Construct ?? $"the function '{call.Function.Name}'"),
        };

    private string Value(BoundExpression expression) =>
        expression switch
        {
            BoundList list => $"new object[] {{ {string.Join(", ", list.Items.Select(Value))} }}",
            BoundCall { Function.Direct: DirectForm.ByName form } call => Dispatch(form, call),
            _ => ValueOf(expressions.Of(expression)),
        };

    private string Dispatch(DirectForm.ByName form, BoundCall call)
    {
        var arguments = string.Join(", ", call.Arguments.Select(Value));

        // Alone, these would be taken for the array of all arguments.
        var cast = arguments == "null" || call.Arguments is [BoundList] ? "(object)" : "";
        return $"{CodeStyle.Services}{form.Dispatcher}({Literals.Quote(form.Name)}, {cast}{arguments})";
    }

    /// <summary>Only text and bools are the same as template values and as C# values.</summary>
    private Code Typed(DirectForm.ByName form, BoundCall call) =>
        call.Type switch
        {
            { IsText: true } => new Code($"((string){Dispatch(form, call)})", PromptType.String),
            _ when call.Function.Result == Returns.Bool => DirectExpressions.Bool($"((bool){Dispatch(form, call)})"),
            { IsBool: true } => new Code(
                $"((bool?){Dispatch(form, call)})",
                PromptType.Bool with
                {
                    IsNullable = true,
                }
            ),
            _ => throw new NeedsScribanException(
                $"the result of '{call.Function.Name}' as more than a value to print or test"
            ),
        };

    private string ValueOf(Code code) => converters.ToValue(code.Text, code.Type);

    private string Whole(BoundExpression number) =>
        expressions.Of(number) is { Type: ScalarType { Scalar.Id: "Int32" } } value
            ? value.MayBeNull
                ? $"({value.Text} ?? 0)"
                : value.Text
            : throw new NeedsScribanException("a length that is not an int");

    private string Argument(BoundExpression argument, Parameter parameter) =>
        parameter.Kind == ParameterKind.Text ? expressions.Printed(expressions.Of(argument))
        : parameter.Kind == ParameterKind.Whole ? Whole(argument)
        : Value(argument);

    private Code OnText(Code value, string method)
    {
        var text = value.Type is ScalarType { Scalar.Id: "String" }
            ? value
            : new Code(PrintedOrNull(value), PromptType.String);
        return text.MayBeNull
            ? new Code($"({text.Text}?.{method}())", PromptType.String)
            : DirectExpressions.String($"{text.Text}.{method}()");
    }

    private string PrintedOrNull(Code value) =>
        value.Type is NullType ? $"({expressions.Text(value)})"
        : value.Type.IsText || !value.MayBeNull ? $"({expressions.Printed(value)})"
        : throw new NeedsScribanException($"a text function on an optional {value.Type.Display}");

    private Code Size(Code value, DirectForm.Size size) =>
        new(
            !value.Type.IsText ? $"{expressions.Items(value)}.Count"
                : size.CountsCodePoints ? $"{CodeStyle.Text}.PythonLength({expressions.Text(value)})"
                : $"(({expressions.Text(value)})?.Length ?? 0)",
            PromptType.Int
        );

    private Code Default(Code value, Code fallback)
    {
        if (DirectExpressions.AreText(value, fallback))
            return new Code(
                $"{CodeStyle.Text}.Default({expressions.Text(value)}, {expressions.Text(fallback)})",
                PromptType.String
            );

        return value.Type.IsText
            ? throw new NeedsScribanException($"a default of type {fallback.Type.Display} for text")
            : expressions.Coalesce(value, fallback);
    }
}
