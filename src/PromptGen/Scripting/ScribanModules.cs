using System.Collections;
using System.Globalization;
using PromptGen.Values;
using Scriban;
using Scriban.Runtime;

namespace PromptGen.Scripting;

/// <summary>Scriban's own functions, made to give the same result in every culture. Those that load or evaluate text are left out.</summary>
internal static class ScribanModules
{
    private static readonly string[] Names = ["array", "date", "html", "math", "object", "regex", "string", "timespan"];

    public static void AddTo(ScriptObject builtins)
    {
        var scriban = TemplateContext.GetDefaultBuiltinObject();
        foreach (var name in Names)
        {
            var module = new ScriptObject();
            foreach (var member in (ScriptObject)scriban[name]!)
            {
                if (member.Key is not ("eval" or "eval_template"))
                    module.SetValue(
                        member.Key,
                        member.Value is IScriptCustomFunction function
                            ? new HostFunction((context, a) => Call(context, function, a))
                            : member.Value,
                        readOnly: true
                    );
            }

            builtins.SetValue(name, module, readOnly: true);
        }

        ScribanDates.Mend((ScriptObject)builtins["date"]!);
        MendFormat((ScriptObject)builtins["math"]!);
        MendFormat((ScriptObject)builtins["object"]!);
    }

    public static void Replace(ScriptObject module, string name, Func<ScriptContext, Arguments, object?> body)
    {
        module.SetReadOnly(name, readOnly: false);
        module.SetValue(name, new HostFunction(body), readOnly: true);
    }

    /// <summary>Lets a format see a date's offset, and the number in a text, which is what an undeclared input is.</summary>
    private static void MendFormat(ScriptObject module)
    {
        static object? Formattable(object? value) =>
            value switch
            {
                DateValue { Offset: not null } date => date.WithOffset(),
                string text
                    when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) =>
                    text.Contains(".") ? number : WholeNumbers.Fit((System.Numerics.BigInteger)number),
                _ => value,
            };

        var format = (HostFunction)module["format"]!;
        Replace(module, "format", (context, a) => format.Invoke(context, [Formattable(a[0]), a[1], a[2]]));
    }

    private static object? Call(ScriptContext context, IScriptCustomFunction function, Arguments given)
    {
        context.HasState = true;

        var arguments = Converted(context, function, given);

        // Some of them read the thread's culture, whatever the context says.
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return function.Invoke(context, context.CurrentNode, arguments, null) switch
            {
                DateTime { Ticks: 0 } when given[0] is string => throw new TemplateFaultException(
                    "the text is not a date in the given pattern, which by default is '%d %b %Y'"
                ),
                DateTime clock => given[0] is DateValue date ? date.At(clock) : DateValue.From(clock),
                IEnumerable items and not (string or List<object?>) => items.Cast<object?>().ToList(),
                var result => result,
            };
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static ScriptArray Converted(ScriptContext context, IScriptCustomFunction function, Arguments given)
    {
        var arguments = new ScriptArray();
        var takesRest = function.VarParamKind != ScriptVarParamKind.None;
        var count = function.ParameterCount - (takesRest ? 1 : 0);
        for (var i = 0; i < count; i++)
        {
            var parameter = function.GetParameterInfo(i);
            var value =
                given[i] is DateValue date && parameter.ParameterType != typeof(string) && i == 0
                    ? date.Clock
                    : given[i];
            arguments.Add(
                value is null && parameter.HasDefaultValue
                    ? parameter.DefaultValue
                    : context.ToObject(context.CurrentSpan, value, parameter.ParameterType)
            );
        }

        if (takesRest)
            arguments.Add(new ScriptArray(given.From(count)));

        return arguments;
    }
}
