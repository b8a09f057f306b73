# What Cython must know of the C++ in kernels.hpp.


cdef extern from * namespace "abelian" nogil:
    cppclass Mask:
        u64& operator[](size_t)
    cppclass StopFlag:
        void raise_flag()
        bint is_raised()
    void watch(StopFlag*)
    cppclass Budget:
        Budget within(double, bint)
        bint spent()
    Budget time_budget
    cppclass CField "abelian::Field":
        CField(u32, vector[u32]) except +translate
        u32 p, degree, q
        vector[u16] exp
    cppclass Matrix:
        Matrix(CField*, const u16*, size_t, size_t) except +translate
        Matrix(CField*, size_t, size_t) except +translate
        size_t rows, columns
        u64* row(size_t)
        u32 at(size_t, size_t)
        void put(size_t, size_t, u32)
        void unpack(u64*, u16*)
    cppclass CElements "abelian::Elements":
        CElements(CField*, const u16*, size_t, size_t, const u16*, size_t, vector[u32]&,
                  vector[u32]&, vector[u32]&, size_t) except +translate
    cppclass CTable "abelian::Table":
        CTable(CElements*, vector[u32]&) except +translate
    cppclass COrbits "abelian::Orbits":
        COrbits(CField*, vector[u32]&, const u16*, size_t, vector[u32]&) except +translate
    cppclass CDecoder "abelian::Decoder":
        CDecoder(CField*, const u16*, size_t, size_t, const u32*, const u32*, size_t, u32) except +translate
        size_t length
        vector[u16] factors, inverses
    cppclass Probing:
        vector[u32] lows
        u32 high, below, enough, least
        long limit
        u64 piece, pieces
        const COrbits* orbits
    cppclass JoinResult:
        vector[u16] lightest
        map[string, u64] orbits
        bint finished
    ctypedef struct Price:
        double entry, prefix, probe, visit, match
    ctypedef struct Prices:
        double join, matching, entry_bytes, near_bytes, far_bytes, most_bytes
        Price near, far
    ctypedef struct Cut:
        u32 place
        double entries, building, probing
    vector[Cut] c_cheapest_cuts "abelian::cheapest_cuts"(
        vector[u32]&, u32, vector[u32]&, u32, u32, Prices&) except +translate
    cppclass Unmoved:
        const u64* moved
        size_t words, permutations, more, wanted
        vector[u32] fixed, pool
        u64 budget
    cppclass UnmovedSets:
        vector[vector[u32]] sets
        u64 work
    cppclass Level:
        vector[vector[u8]] moves
        vector[u64] colours
    cppclass CLogs "abelian::Logs":
        CLogs(u32, vector[u32]&) except +translate
        u32 units
        vector[u32] log
    ctypedef struct Stage:
        u32 axis, start, run, component
    cppclass Flag:
        vector[Stage] stages
        vector[u32] checks
        u32 conjugates
    cppclass CFlagDecoder "abelian::FlagDecoder":
        CFlagDecoder(CLogs*, vector[u32]&, vector[u32]&, vector[u32]&, vector[u32]&, vector[Flag]&,
                     u32) except +translate
        vector[u32] points, embedded
    void c_transform "abelian::transform"(CLogs&, u32*, vector[u32]&, vector[u32]&) except +translate
    void c_complete "abelian::complete"(
        CLogs&, const u8*, vector[u32]&, vector[u32]&, u64, u32*, size_t) except +translate
    cppclass Combine:
        pass
    void decode_by_flags(CFlagDecoder&, Combine, u16*, const u8*, size_t, u8*) except +translate
    cppclass CosetForm:
        pass
    cppclass CCosetSearch "abelian::CosetSearch":
        CCosetSearch(vector[CosetForm]*, const u16*, u32, u32) except +translate
        vector[u16] error
    cppclass Sifting:
        const Matrix* blocks
        vector[u32] owner, thresholds, weights
        const u64* bits
        size_t orbits, symmetries
        vector[u64] prefixes, holders
        u32 lowest, highest, rounds
    cppclass Sifted:
        vector[u64] masks
        vector[u32] uppers
        vector[u16] words
    cppclass Semilinear:
        vector[u32] images
        vector[u16] factors
        u32 exponent
    cppclass Framing:
        const CField* field
        u32 length, kind
        vector[Semilinear] maps
        bint modular, one_chain
        u64 seed
    cppclass Frame:
        vector[u16] rows, movers
        vector[vector[u32]] ends
    Frame make_frame(Framing&) except +translate
    cppclass Drawing:
        double budget, rounds_per_code
        u64 seed
        void add_mover(Matrix&) except +translate
        void add_walk(Matrix&) except +translate
        void add_trial(Matrix&, u32, u32, u32, u64, bint) except +translate
    cppclass Drawn:
        u64 tried, passed
        bint barren
        double work
        vector[u16] rows
    cppclass CLifting "abelian::Lifting":
        vector[int] caps
        u32 erased, table, words, sieve_bits
        bint tracked, scanning
        double seconds, sieving
    ctypedef struct FloorShape:
        u32 q, planes, length, fibres, size, checks
        bint ground, turning
    vector[CLifting] c_cheapest_liftings "abelian::cheapest_liftings"(
        FloorShape&, u32) except +translate
    cppclass CFloor "abelian::Floor":
        CFloor(CField*, vector[u32], vector[u32], const u16*, size_t, vector[u32], vector[u32],
               vector[u32], bint, bint, vector[CLifting]&) except +translate
    cppclass CTower "abelian::Tower":
        CTower(CField*, u32, const u16*, size_t, size_t) except +translate
        void add(CFloor&) except +translate
    cppclass Bundle:
        u32 floor
        vector[u32] tasks
        vector[double] loads
    cppclass Climb:
        vector[Bundle] bundles
        double seconds
        u32 below, enough, least
        const COrbits* orbits
    cppclass Climbed:
        bint finished
        vector[u16] lightest
        map[string, u64] orbits
        vector[Bundle] rest
        vector[vector[u64]] counts
    cppclass Path:
        string name
        vector[u32] reduce(Matrix&, vector[u32]&) except +translate
        u32 hunt(Matrix&, size_t, vector[u32]&, u32, u32, u64, bint, u16*) except +translate
        void screen(Matrix&, vector[u32]&, const u8*, size_t, vector[u32]&, u32, u64, u16*,
                    u32*) except +translate
        JoinResult join(CTable&, Probing&) except +translate
        vector[u64] histogram(Matrix&, Matrix&, u64, u64) except +translate
        UnmovedSets unmoved(Unmoved&) except +translate
        void decode(CDecoder&, u16*, size_t, u8*) except +translate
        vector[CosetForm] coset_forms(Matrix&, vector[u8]&, size_t) except +translate
        double seek_nearest(CCosetSearch&, double) except +translate
        Sifted sift(Sifting&) except +translate
        Drawn draw(Drawing&) except +translate
        Climbed descend(CTower&, Climb&) except +translate
        Combine combine
    cppclass Entries:
        size_t count, length
        vector[u32] rows, columns, symbols
    cppclass CSparseChecks "abelian::SparseChecks":
        CSparseChecks(CField*, Entries&, const u16*, size_t) except +translate
        void add_stabilisers(Entries&) except +translate

    cppclass ClusterJob:
        vector[u32] order, starts, moduli, residues
        u32 target
        bint pruning

    vector[u16] search_clusters(CSparseChecks&, ClusterJob&) except +translate
    vector[double] count_clusters(CSparseChecks&, ClusterJob&, size_t) except +translate

    ctypedef struct Shift:
        u32 start, stop, order, stride

    vector[u32] c_passing_twists "abelian::passing_twists"(
        CField&, const u16*, const u16*, size_t, size_t, vector[Shift]&) except +translate

    vector[Path] available_paths()
    vector[u32] c_largest_flat "abelian::largest_flat"(
        CField*, const u16*, size_t, size_t, size_t, size_t, u64, u64) except +translate
    vector[u32] c_small_cover "abelian::small_cover"(
        const u64*, size_t, size_t, vector[u32]&, size_t, u64, u64) except +translate
    void canonicalise(vector[Level]&, Mask&, vector[Mask]&) except +translate
