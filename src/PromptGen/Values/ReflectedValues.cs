using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;

namespace PromptGen.Values;

/// <summary>Presents objects of unknown type as template values. Only public properties and fields are read; no method is reachable.</summary>
[RequiresUnreferencedCode(Warning)]
internal static class ReflectedValues
{
    public const string Warning =
        "An input of type 'any' is read by reflection, and trimming may remove its members. Give the input a type, or pass a JsonElement or a dictionary.";

    private static readonly ConditionalWeakTable<Type, Shape> Shapes = new();

    public static object? From(object? value) => From(value, 0);

    private static object? From(object? value, int listDepth)
    {
        if (value is Enum choice)
            return EnumSpelling.Of(choice.GetType(), choice.ToString());
        if (ScalarValues.TryConvert(value, out var scalar))
            return scalar;

        switch (value)
        {
            case RecordValue or AIContent or ChatMessage:
                return value;
            case IPromptData generated:
                return generated.ToTemplateValue();
            case Prompt prompt:
                return prompt.Render();
            case JsonElement element:
                return JsonValues.From(element);
            case JsonDocument document:
                return JsonValues.From(document.RootElement);
            case JsonNode node:
                return JsonValues.From(JsonElement.Parse(node.ToJsonString()));
            case IDictionary dictionary:
                return Map(dictionary.Keys.Cast<object>().Select(key => (key, (object?)dictionary[key])), dictionary);
            // These lead to the rest of the program, and hold nothing that a prompt should print.
            case MemberInfo or Assembly or Module or Delegate or IFormattable or System.Text.StringBuilder:
                return Convert.ToString(value, System.Globalization.CultureInfo.InvariantCulture);
            case IEnumerable items:
                return Sequence(items, listDepth);
            default:
                var shape = Shapes.GetValue(value!.GetType(), type => new Shape(type));
                return new RecordValue(shape.Names, index => From(shape.Read(value, index)))
                {
                    OtherNames = shape.OtherNames,
                };
        }
    }

    private static object Sequence(IEnumerable items, int depth)
    {
        if (depth > JsonPrinter.MostDepth)
            throw new TemplateFaultException("a list holds itself, or is nested too deeply");

        var all = items.Cast<object?>();
        var isDictionary =
            items is IEnumerable<KeyValuePair<string, object?>>
            || Array.Exists(items.GetType().GetInterfaces(), face =>
                face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>)
            );
        return isDictionary
            ? Map(
                all.Select(pair =>
                    (
                        pair!.GetType().GetProperty("Key")!.GetValue(pair)!,
                        (object?)pair.GetType().GetProperty("Value")!.GetValue(pair)
                    )
                )
            )
            : all.Select(item => From(item, depth + 1)).ToList();
    }

    private static RecordValue Map(IEnumerable<(object Key, object? Value)> entries, IDictionary? source = null)
    {
        var all = entries.ToArray();
        var byText = Array.TrueForAll(all, entry => entry.Key is string) ? source : null;

        // A dictionary does not say which of its keys matched, and any entry with the same value serves.
        int Find(string name) =>
            byText.Contains(name) ? Array.FindIndex(all, entry => Equals(entry.Value, byText[name])) : -1;

        return RecordValue.Dictionary(
            Array.ConvertAll(all, entry => From(entry.Key)),
            index => From(all[index].Value),
            byText is null ? null : Find
        );
    }

    [RequiresUnreferencedCode(Warning)]
    private sealed class Shape
    {
        private readonly MemberInfo[] _members;

        public Shape(Type type)
        {
            const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance;
            _members = type.GetProperties(Public)
                .Where(property =>
                    property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0
                )
                .Concat<MemberInfo>(type.GetFields(Public))
                .Where(member =>
                    member.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition
                        is not (JsonIgnoreCondition.Always or JsonIgnoreCondition.WhenWriting)
                )
                .ToArray();
            Names = Array.ConvertAll(_members, member =>
                member.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name ?? member.Name
            );
            var own = Array.ConvertAll(_members, member => member.Name);
            OtherNames = own.SequenceEqual(Names) ? null : own;
        }

        public string[] Names { get; }

        public string[]? OtherNames { get; }

        public object? Read(object target, int index) =>
            _members[index] is PropertyInfo property
                ? property.GetValue(target)
                : ((FieldInfo)_members[index]).GetValue(target);
    }
}
