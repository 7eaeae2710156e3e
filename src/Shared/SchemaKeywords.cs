#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>The keywords that the compiler adds to JSON Schema for the runtime and the lock. No service is sent them.</summary>
internal static class SchemaKeywords
{
    public const string Prefix = "x-";

    /// <summary>The value may be null.</summary>
    public const string Null = "x-null";

    /// <summary>The .NET type of a scalar, or <c>messages</c> or <c>media</c>.</summary>
    public const string Type = "x-type";

    /// <summary>The member that says which of <see cref="Variants"/> an object is.</summary>
    public const string Discriminator = "x-discriminator";

    /// <summary>The derived types, each with a <see cref="VariantTag"/> and a <see cref="VariantSchema"/>.</summary>
    public const string Variants = "x-variants";
    public const string VariantTag = "tag";
    public const string VariantSchema = "schema";

    /// <summary>An object must be of one of its derived types.</summary>
    public const string Abstract = "x-abstract";

    /// <summary>An enum's values may be combined.</summary>
    public const string Flags = "x-flags";

    /// <summary>The object is a type of the project's.</summary>
    public const string Class = "x-class";

    /// <summary>A member that is no field is a fault.</summary>
    public const string Closed = "x-closed";

    /// <summary>Leaving the field out differs from null.</summary>
    public const string Default = "x-default";

    /// <summary>The field is read and never written.</summary>
    public const string Hidden = "x-hidden";

    /// <summary>The field's name in C#, where that differs.</summary>
    public const string Property = "x-property";

    /// <summary>The pattern must match the whole text.</summary>
    public const string WholePattern = "x-whole";

    /// <summary>Values that are not allowed.</summary>
    public const string Denied = "x-denied";

    /// <summary>The text may not be blank.</summary>
    public const string Filled = "x-filled";

    /// <summary>The format of a validation attribute: <c>email</c>, <c>url</c> or <c>base64</c>.</summary>
    public const string Format = "x-format";

    /// <summary>JSON Schema as the file wrote it, such as a union, which a reply must pass too. It has its own <c>$defs</c>.</summary>
    public const string Written = "x-written";

    /// <summary>In a lock, the name that stands for a C# type.</summary>
    public const string Named = "x-named";
}
