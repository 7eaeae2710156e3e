using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using PromptGen.Serialization;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: the types that <see cref="PromptJson.Resolver"/> can describe without making code at run time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonTypes
{
    private static readonly JsonTypes Known = new();

    private readonly ConcurrentDictionary<Type, JsonContract> _contracts = new();

    private JsonTypes() { }

    /// <summary>A generated class.</summary>
    public JsonTypes Record<[DynamicallyAccessedMembers(RecordContract.Members)] T>()
        where T : class => Set(new JsonContract<T>(RecordContract.Create<T>)).List<T>();

    /// <summary>A generated enum.</summary>
    public JsonTypes Enum<T>()
        where T : struct, Enum =>
        Set(
                new JsonContract<T>(options =>
                    JsonMetadataServices.CreateValueInfo<T>(
                        options,
                        new SpelledEnumConverter<T>().CreateConverter(typeof(T), options)!
                    )
                )
            )
            .Nullable<T>()
            .List<T>();

    /// <summary>A scalar, or a type that is described elsewhere.</summary>
    public JsonTypes Value<T>() => Add(new JsonContract<T>(ScalarContract.Create<T>));

    /// <summary>A value type that may be null.</summary>
    public JsonTypes Nullable<T>()
        where T : struct =>
        Value<T>()
            .Add(
                new JsonContract<T?>(options =>
                    JsonMetadataServices.CreateValueInfo<T?>(
                        options,
                        JsonMetadataServices.GetNullableConverter<T>(options)
                    )
                )
            );

    /// <summary>A list, in the forms in which one is usually passed.</summary>
    public JsonTypes List<T>() =>
        Add(new JsonContract<T[]>(options => JsonMetadataServices.CreateArrayInfo<T>(options, new())))
            .Add(
                new JsonContract<List<T>>(options =>
                    JsonMetadataServices.CreateListInfo<List<T>, T>(options, new() { ObjectCreator = () => [] })
                )
            )
            .Add(
                new JsonContract<IReadOnlyList<T>>(options =>
                    JsonMetadataServices.CreateIEnumerableInfo<IReadOnlyList<T>, T>(options, new())
                )
            )
            .Add(
                new JsonContract<IEnumerable<T>>(options =>
                    JsonMetadataServices.CreateIEnumerableInfo<IEnumerable<T>, T>(options, new())
                )
            );

    /// <summary>A dictionary with text keys.</summary>
    public JsonTypes Map<T>() =>
        Value<string>()
            .Add(
                new JsonContract<IReadOnlyDictionary<string, T>>(options =>
                    JsonMetadataServices.CreateIReadOnlyDictionaryInfo<IReadOnlyDictionary<string, T>, string, T>(
                        options,
                        new()
                    )
                )
            );

    internal static JsonContract? Find(Type type)
    {
        Learn(type);
        return Known._contracts.TryGetValue(type, out var contract) ? contract : null;
    }

    /// <summary>Registers a generated type, or the one that a list or a nullable type holds.</summary>
    internal static void Learn(Type type)
    {
        Known
            .Value<JsonElement>()
            .Value<string>()
            .Add(
                new JsonContract<Dictionary<string, JsonElement>>(options =>
                    JsonMetadataServices.CreateDictionaryInfo<Dictionary<string, JsonElement>, string, JsonElement>(
                        options,
                        new() { ObjectCreator = () => [] }
                    )
                )
            );
        foreach (var part in type.GenericTypeArguments.Append(type.GetElementType() ?? type))
            part.GetCustomAttribute<JsonTypesAttribute>()?.Register(Known);
    }

    private JsonTypes Add<T>(JsonContract<T> contract)
    {
        _contracts.TryAdd(typeof(T), contract);
        return this;
    }

    private JsonTypes Set<T>(JsonContract<T> contract)
    {
        _contracts[typeof(T)] = contract;
        return this;
    }
}
