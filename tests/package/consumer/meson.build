# A project of its own, which check.sh builds outside the checkout.
project('consumer', 'c')

executable('digest', 'digest.c', dependencies: dependency('dxspv', version: '>= 1.1'))
