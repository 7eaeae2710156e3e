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
                            ? new HostFunction(a => Call(function, a))
                            : member.Value,
                        readOnly: true
                    );
            }

            builtins.SetValue(name, module, readOnly: true);
        }
    }

    private static object? Call(IScriptCustomFunction function, Arguments given)
    {
        var context = given.Context;
        context.HasState = true;

        var arguments = new ScriptArray();
        var isOpen = function.VarParamKind != ScriptVarParamKind.None;
        for (var i = 0; i < Math.Max(given.Count, function.ParameterCount - (isOpen ? 1 : 0)); i++)
        {
            var parameter = function.GetParameterInfo(Math.Min(i, function.ParameterCount - 1));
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
                DateTime clock => given[0] is DateValue date
                    ? date with
                    {
                        Clock = clock,
                        IsDay = date.IsDay && clock == clock.Date,
                    }
                    : DateValue.From(clock),
                IEnumerable items and not (string or List<object?>) => items.Cast<object?>().ToList(),
                var result => result,
            };
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
