using Mono.Cecil;
using Mono.Cecil.Cil;

namespace PcgEdge.IlTools;

/// <summary>Checks compiled code against every <see cref="NanoRule"/>.</summary>
public static class NanoRules
{
    private const int MaxCount = byte.MaxValue;

    /// <summary>The most array data known to load; the format's ceiling is just above it.</summary>
    private const int MaxTableBytes = 64_000;

    /// <summary>Every breach in an assembly, or in the types whose full name passes the filter.</summary>
    public static IReadOnlyList<NanoViolation> Check(string assemblyPath, Func<string, bool>? checksType = null)
    {
        using ModuleDefinition module = CecilExtensions.ReadModule(assemblyPath);
        TypeDefinition[] types = [.. module.GetTypes().Where(type => !type.IsCompilerSupport() && (checksType?.Invoke(type.FullName) ?? true))];
        CallGraph calls = new(module);
        IEnumerable<NanoViolation> inTypes =
            from type in types
            from breach in CheckType(type, calls)
            select new NanoViolation(breach.Rule, type.FullName, breach.Member, breach.Detail);
        return [.. inTypes.Concat(CheckTotals(module.Name, types)).Distinct()];
    }

    private static IEnumerable<NanoViolation> CheckTotals(string module, TypeDefinition[] types)
    {
        MethodDefinition[] methods = [.. types.SelectMany(type => type.Methods).Where(method => method.HasBody)];
        int codeBytes = methods.Sum(method => method.Body.CodeSize);
        int dataBytes = methods.SelectMany(method => method.Code()).Select(instruction => instruction.Operand).OfType<FieldDefinition>()
            .Distinct().Sum(field => field.InitialValue.Length);
        if (Math.Max(codeBytes, dataBytes) > MaxTableBytes)
        {
            yield return new(NanoRule.SizeLimit, module, "", $"{codeBytes} bytes of code and {dataBytes} of array data");
        }
    }

    private static IEnumerable<(NanoRule Rule, string Member, string Detail)> CheckType(TypeDefinition type, CallGraph calls)
    {
        TypeReference[] shape = [type, .. type.Interfaces.Select(entry => entry.InterfaceType), type.BaseType ?? type];
        return
        [
            .. CheckUses(shape).Select(breach => (breach.Rule, "", breach.Detail)),
            .. type.Methods.CountBy(method => method.IsStatic ? "static methods" : method.IsVirtual ? "virtual methods" : "instance methods")
                .Concat(type.Fields.Where(field => !field.IsLiteral).CountBy(field => field.IsStatic ? "static fields" : "instance fields"))
                .Where(count => count.Value > MaxCount).Select(count => (NanoRule.SizeLimit, "", $"{count.Value} {count.Key}")),
            .. type.Fields.Where(field => !field.IsLiteral)
                .SelectMany(field => CheckUses([field.FieldType]), (field, breach) => (breach.Rule, field.Name, breach.Detail)),
            .. type.Methods.SelectMany(method => CheckMethod(method, calls), (method, breach) => (breach.Rule, method.Name, breach.Detail)),
        ];
    }

    private static List<(NanoRule Rule, string Detail)> CheckMethod(MethodDefinition method, CallGraph calls)
    {
        List<(NanoRule, string)> breaches = [.. CheckUses(TypesOf(method))];
        if (!method.HasBody)
        {
            return breaches;
        }

        breaches.AddRange(CheckUses(method.Body.Variables.Select(local => local.VariableType)));
        if (method.Body.Variables.Count > MaxCount)
        {
            breaches.Add((NanoRule.SizeLimit, $"{method.Body.Variables.Count} locals"));
        }

        if (method.DeclaringType.IsInterface)
        {
            breaches.Add((NanoRule.DefaultInterfaceMethod, method.FullName));
        }

        if (method is { IsConstructor: true, IsStatic: true })
        {
            breaches.AddRange(CallGraph.ReachedFrom([method], _ => true).SelectMany(reached => reached.Code())
                .Where(instruction => instruction.OpCode.Code is Code.Ldsfld or Code.Ldsflda)
                .Select(instruction => (FieldReference)instruction.Operand).Where(field => field.DeclaringType != method.DeclaringType)
                .Select(field => (NanoRule.StaticInitialiserOrder, field.FullName)));
        }

        bool mayAllocate = calls.RunsOnlyDuringConstruction(method);
        foreach (Instruction instruction in method.Body.Instructions)
        {
            breaches.AddRange(CheckUses(TypesOf(instruction)));
            if ((CheckOperation(instruction) ?? (mayAllocate ? null : CheckAllocation(instruction))) is { } rule)
            {
                breaches.Add((rule, instruction.ToString()));
            }
        }

        return breaches;
    }

    private static NanoRule? CheckOperation(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Ldc_R4 or Code.Ldc_R8 or Code.Conv_R4 or Code.Conv_R8 or Code.Conv_R_Un => NanoRule.FloatingPoint,
        Code.Call or Code.Callvirt when IsEnumToString(instruction) => NanoRule.EnumToString,
        Code.Box or Code.Unbox or Code.Unbox_Any or Code.Constrained => NanoRule.Boxing,
        Code.Conv_U8 => IsIntConstant(instruction.Previous) ? NanoRule.UnsignedLongConstant : NanoRule.UnsignedWidening,
        Code.Conv_U4 or Code.Shr_Un or Code.Div_Un or Code.Rem_Un or Code.Ldelem_U4 or Code.Ldind_U4 => NanoRule.UnsignedType,
        Code.Div or Code.Rem when IsMinusOne(instruction.Previous) => NanoRule.DivisionByMinusOne,
        Code.Localloc or Code.Calli => NanoRule.UnsafeCode,
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => NanoRule.Checked,
        _ => null,
    };

    private static NanoRule? CheckAllocation(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Ldstr => NanoRule.StringLiteral,
        Code.Newobj or Code.Newarr => NanoRule.Allocation,
        Code.Call or Code.Callvirt when instruction.Operand is MethodReference { IsDefinition: false } callee &&
            (callee.ReturnType.IsArray || callee.ReturnType.MetadataType == MetadataType.String) => NanoRule.Allocation,
        _ => null,
    };

    private static bool IsIntConstant(Instruction instruction) => instruction.OpCode.Name.StartsWith("ldc.i4", StringComparison.Ordinal);

    private static bool IsMinusOne(Instruction instruction) =>
        (instruction.OpCode.Code == Code.Conv_I8 ? instruction.Previous : instruction).OpCode.Code == Code.Ldc_I4_M1;

    private static bool IsEnumToString(Instruction call) =>
        call.Operand is MethodReference { Name: "ToString" } callee &&
        (callee.DeclaringType.FullName == "System.Enum" || (call.Previous?.Operand is TypeReference receiver && receiver.Resolve() is { IsEnum: true }));

    private static IEnumerable<TypeReference> TypesOf(Instruction instruction) => instruction.Operand switch
    {
        // How the compiler fills an array from its initialiser; the interpreter does this natively.
        MethodReference { Name: "InitializeArray" } => [],
        FieldReference when instruction.OpCode.Code == Code.Ldtoken => [],
        TypeReference type => [type],
        FieldReference field => [field.FieldType, field.DeclaringType],
        MethodReference callee => [.. TypesOf(callee), callee.DeclaringType],
        _ => [],
    };

    private static IEnumerable<TypeReference> TypesOf(MethodReference method) =>
        [method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType), .. method.GetElementMethod().GenericParameters];

    private static IEnumerable<(NanoRule Rule, string Detail)> CheckUses(IEnumerable<TypeReference> types) =>
        from type in types
        let rule = CheckUse(type)
        where rule is not null
        select (rule.Value, type.FullName);

    private static NanoRule? CheckUse(TypeReference type) => type switch
    {
        GenericInstanceType or GenericParameter or { HasGenericParameters: true } => NanoRule.Generics,
        ArrayType { Rank: > 1 } => NanoRule.MultidimensionalArray,
        PointerType or FunctionPointerType or PinnedType => NanoRule.UnsafeCode,
        TypeSpecification wrapper => CheckUse(wrapper.ElementType),
        { FullName: "System.Single" or "System.Double" or "System.Decimal" } => NanoRule.FloatingPoint,
        { FullName: "System.UInt32" or "System.UInt64" } => NanoRule.UnsignedType,
        { IsValueType: true, IsPrimitive: false } when type.Resolve() is not ({ IsEnum: true } or { IsPrimitive: true }) => NanoRule.Struct,
        _ => null,
    };
}
