using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes calls of template functions as C#: by a function's <see cref="DirectForm"/> if that fits the arguments, and else by its name.</summary>
internal sealed class DirectCalls(DirectValues values, DirectOperators operators, DirectLines lines)
{
    /// <summary>The method of <c>PromptLine</c> for each start of a runtime name. The other names are Scriban's own.</summary>
    private static readonly (string Prefix, string Method)[] Tables =
    [
        ("_py_", "Jinja"),
        ("_lq_", "Liquid"),
        ("_sk_", "Kernel"),
        ("_", "Call"),
    ];

    public Code Of(BoundCall call, Code[] arguments) =>
        call.Function.Direct is DirectForm.None
            ? throw Unknown(call.Function)
            : ByForm(call, arguments) ?? ByName(call.Function, arguments);

    public Code Concat(Code first, Code second) =>
        Static("PromptText.Concat", [values.Printed(first), values.Printed(second)]);

    private static NeedsScribanException Unknown(FunctionSymbol function) =>
        new(function.Construct ?? $"the function '{function.Name}'");

    private static Code Static(string method, IEnumerable<string> arguments) =>
        Code.String($"{CodeStyle.Services}{method}({string.Join(", ", arguments)})");

    private static Code? DatePart(Code date, BoundExpression key)
    {
        var name = (key as BoundLiteral)?.Value as string;
        var hasTime = date.ScalarId is "date-time" or "DateTime";
        if (
            name is not ("year" or "month" or "day" or "day_of_year")
            && !(hasTime && name is "hour" or "minute" or "second")
        )
            return null;

        return date.MayBeNull
            ? new Code($"({date.Text}?.{Names.Pascal(name)})", PromptType.Int with { IsNullable = true })
            : new Code($"{date.Text}.{Names.Pascal(name)}", PromptType.Int);
    }

    private Code? ByForm(BoundCall call, Code[] arguments) =>
        (call.Function.Direct, arguments) switch
        {
            (DirectForm.Method method, _) => Method(method.Name, call.Function, arguments),
            (DirectForm.OfWriter method, _) => OfWriter(method.Name, call.Function, arguments),
            (DirectForm.OfTexts method, _) => OfTexts(method, arguments),
            (DirectForm.TextMethod method, [var value]) => OnText(value, method.Name),
            (DirectForm.Size size, [var value]) => Size(value, size),
            (DirectForm.ListAsItIs, [{ Type: ListType, MayBeNull: false } list]) => list,
            (DirectForm.Join join, _) => Join(join, arguments),
            (DirectForm.PythonText, [var value]) => PythonText(value),
            (DirectForm.PythonOperator form, [var left, var right]) => PythonOperator(left, form.Symbol, right),
            (DirectForm.LookUp, [{ Type.IsDate: true } date, _, { Type: NullType }]) => DatePart(
                date,
                call.Arguments[1]
            ),

            // A function's arguments are all worked out, which C#'s ?? would not do.
            (var form, [var value, { CanFail: false } fallback]) => Fallback(form, value, fallback),
            _ => null,
        };

    // One that does not give text gives a value of its first argument's kind.
    private Code OfWriter(string method, FunctionSymbol function, Code[] arguments)
    {
        var call = $"writer.{method}({string.Join(", ", arguments.Select(values.AsValue))})";
        return function.Result == Returns.Text ? Code.String(call) with { CanFail = true }
            : arguments[0].Type.IsText ? new Code($"((string){call})", PromptType.String)
            : Code.Value(call);
    }

    private Code ByName(FunctionSymbol function, Code[] arguments)
    {
        var (prefix, method) =
            function.Direct is DirectForm.Module
                ? ("", "Module")
                : Array.Find(Tables, table => function.RuntimeName.StartsWith(table.Prefix, StringComparison.Ordinal));
        if (prefix is null)
            throw Unknown(function);

        // Alone, null or a list would be taken for the array of all arguments.
        var given = arguments.Select(values.AsValue).ToList();
        if (given is [var only] && (only == "null" || only.StartsWith("new ", StringComparison.Ordinal)))
            given = ["(object)" + only];

        var call = lines.Call(method, [Literals.Quote(function.RuntimeName.Substring(prefix.Length)), .. given]);
        return function.Result == Returns.Text ? new Code($"((string){call})", PromptType.String)
            : function.Result == Returns.Bool ? Code.Bool($"((bool){call})")
            : Code.Value(call);
    }

    private Code? Method(string name, FunctionSymbol function, Code[] arguments)
    {
        var kinds = function.Parameters.Select(parameter => parameter.Kind).ToList();
        var takesInts = arguments
            .Where((_, index) => kinds[index] == ParameterKind.Whole)
            .All(one => one.ScalarId == "Int32");
        return takesInts && !arguments.Any(argument => argument.IsOpen)
            ? Static(name, arguments.Zip(kinds, Argument))
            : null;
    }

    private string Argument(Code value, ParameterKind kind) =>
        kind == ParameterKind.Text ? values.Printed(value)
        : kind != ParameterKind.Whole ? values.AsValue(value)
        : value.MayBeNull ? $"({value.Text} ?? 0)"
        : value.Text;

    private Code? OfTexts(DirectForm.OfTexts method, Code[] arguments) =>
        arguments.Length == method.Count && arguments.All(argument => argument.IsTextOrNull)
            ? Static(method.Name, arguments.Select(values.AsText))
            : null;

    private Code? OnText(Code value, string method)
    {
        if (!value.IsTextOrNull)
            return null;

        var text = value.ScalarId == "String" ? value : new Code($"({values.AsText(value)})", PromptType.String);
        return text.MayBeNull
            ? new Code($"({text.Text}?.{method}())", PromptType.String)
            : Code.String($"{text.Text}.{method}()");
    }

    private Code? Size(Code value, DirectForm.Size size)
    {
        if (!value.Type.IsText)
            return values.Items(value) is { } items ? Code.Count($"{items}.Count") : null;

        return Code.Count(
            size.CountsCodePoints
                ? $"{CodeStyle.Services}JinjaFilters.Length({values.AsText(value)})"
                : $"(({values.AsText(value)})?.Length ?? 0)"
        );
    }

    private Code? Join(DirectForm.Join join, Code[] arguments)
    {
        if (
            arguments is not [{ Type: ListType { Item: ScalarType { Scalar.Id: "String" } } } list, ..]
            || arguments is not ([_] or [_, { IsTextOrNull: true }])
        )
            return null;

        var separator = arguments is [_, var given] ? values.AsText(given) : Literals.Quote(join.UsualSeparator);
        return Code.String($"string.Join({separator}, {values.Items(list)})");
    }

    private Code? Fallback(DirectForm? form, Code value, Code fallback) =>
        form switch
        {
            DirectForm.Default or DirectForm.TextDefault when value.IsTextOrNull && fallback.IsTextOrNull => new Code(
                $"{CodeStyle.Text}.Default({values.AsText(value)}, {values.AsText(fallback)})",
                PromptType.String
            ),
            DirectForm.Default when !value.Type.IsText && !value.IsOpen => operators.Coalesce(value, fallback),
            DirectForm.IfNull => operators.Coalesce(value, fallback),
            _ => null,
        };

    private Code? PythonText(Code value) =>
        value switch
        {
            { ScalarId: "String", MayBeNull: false } => value,
            { IsTextOrNull: true } => Code.String($"({values.AsText(value)} ?? \"\")"),
            { Type.IsBool: true, MayBeNull: false } => Code.String($"({value.Text} ? \"True\" : \"False\")"),
            { ScalarId: "Int32" or "Int64" } => Code.String(values.Printed(value)) with { Spells = value.Text },
            { IsOpen: true } => null,
            _ => Static("JinjaFilters.Print", [values.AsValue(value)]),
        };

    private Code? PythonOperator(Code left, string symbol, Code right) =>
        symbol switch
        {
            // Beside null, '+' gives its other operand.
            "+" when left.Type.IsText && right.Type.IsText => left.MayBeNull && right.MayBeNull
                ? null
                : Concat(left, right),
            "+" when left.MayBeNull || right.MayBeNull => null,

            // Python's remainder of a negative number has another sign.
            "%" when left.Bounds is not { Least: >= 0 } => null,
            _ => operators.Natively(left, symbol, right),
        };
}
