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
        [.. method.GetParameters().Select(parameter => Convert(ValueFor(parameter, given), parameter.ParameterType))];

    /// <summary>Whether each value is of its parameter's type. A whole number also fits text, as a caller would print it.</summary>
    public static bool Fit(MethodBase method, JsonElement given, bool wholeFitsDouble) =>
        method
            .GetParameters()
            .All(parameter =>
                ValueFor(parameter, given) is { ValueKind: not JsonValueKind.Undefined } value
                    ? Fits(value, parameter.ParameterType, wholeFitsDouble)
                    : parameter.IsOptional
            );

    private static JsonElement ValueFor(ParameterInfo parameter, JsonElement given) =>
        given.EnumerateObject().FirstOrDefault(member => Names.Camel(member.Name) == Names.Camel(parameter.Name)).Value
            is { ValueKind: not JsonValueKind.Undefined } value
            ? value
        : parameter.Name == "input" && parameter.ParameterType != typeof(string) ? given
        : default;

    private static bool Fits(JsonElement value, Type type, bool wholeFitsDouble)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return type == typeof(object)
            || value.ValueKind switch
            {
                JsonValueKind.String => type == typeof(string),
                JsonValueKind.Number when value.TryGetInt32(out _) => type == typeof(int)
                    || (type == typeof(double) && wholeFitsDouble)
                    || type == typeof(string),
                // A double cannot say whether it was written 2 or 2.0, and holds no more than 53 bits.
                JsonValueKind.Number => type == typeof(double) && value.GetDouble() % 1 != 0,
                JsonValueKind.Array => type.IsGenericType
                    && value.EnumerateArray().All(item => Fits(item, type.GenericTypeArguments[0], wholeFitsDouble)),
                JsonValueKind.Object => ConstructorOf(type) is { } constructor
                    && Fit(constructor, value, wholeFitsDouble),
                _ => type == typeof(bool),
            };
    }

    private static ConstructorInfo ConstructorOf(Type type) =>
        type.Assembly.GetName().Name == "App"
        && type.GetConstructors().Where(one => one.GetParameters().Length > 0).ToList() is [var constructor]
            ? constructor
            : null;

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

        return ConstructorOf(type) is { } constructor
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
