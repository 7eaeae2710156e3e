using System.Collections;
using System.Reflection;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Text;

namespace PromptGen.Tests.Support;

/// <summary>Makes typed arguments from JSON, so that one case can drive generated code, the loader and the tool.</summary>
internal static class JsonArguments
{
    public static object[] For(MethodBase method, JsonElement given) =>
        [
            .. method
                .GetParameters()
                .Select(parameter =>
                    Convert(
                        given
                                .EnumerateObject()
                                .FirstOrDefault(member => Names.Camel(member.Name) == Names.Camel(parameter.Name))
                                .Value
                                is { ValueKind: not JsonValueKind.Undefined } value
                                ? value
                            : parameter.Name == "input" && parameter.ParameterType != typeof(string) ? given
                            : default,
                        parameter.ParameterType
                    )
                ),
        ];

    private static object Convert(JsonElement value, Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null)
            return null;
        if (type == typeof(object))
            return value;
        if (type == typeof(string))
            return value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText();
        if (type == typeof(AIContent))
            return new UriContent(value.GetString(), "image/*");
        if (type == typeof(ChatMessage))
            return new ChatMessage(
                new ChatRole(value.GetProperty("role").GetString()),
                value.GetProperty("content").GetString()
            );
        if (type.IsEnum)
            return Enum.Parse(type, Names.Pascal(value.GetString()));
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IEnumerable<>))
            return ListOf(value, type.GenericTypeArguments[0]);

        return
            type.Assembly.GetName().Name == "App"
            && type.GetConstructors().Where(one => one.GetParameters().Length > 0).ToList() is [var constructor]
            ? constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, For(constructor, value), null)
            : value.Deserialize(type);
    }

    private static IList ListOf(JsonElement items, Type item)
    {
        var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(item));
        foreach (var one in items.EnumerateArray())
            list.Add(Convert(one, item));
        return list;
    }
}
